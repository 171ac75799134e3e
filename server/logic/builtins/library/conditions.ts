/**
 * The predicates that formulas and summaries are written with. Exports print these same clauses, so
 * they call nothing but each other and predicates of the ISO standard, which no program can
 * redefine in SWI-Prolog. Each fails, and raises no error, on a value of the wrong type.
 */
export const CONDITION_LIBRARY = String.raw`
precedent_summary(count, Items, Count) :- '$count_items'(Items, 0, Count).
precedent_summary(sum, Numbers, Sum) :- '$combine_numbers'(Numbers, sum, 0, Sum).
precedent_summary(least, [First|Rest], Least) :- number(First), '$combine_numbers'(Rest, least, First, Least).
precedent_summary(most, [First|Rest], Most) :- number(First), '$combine_numbers'(Rest, most, First, Most).
precedent_summary(mean, [First|Rest], Mean) :-
  '$combine_numbers'([First|Rest], sum, 0, Sum), '$count_items'(Rest, 1, Count), Mean is Sum / Count.

'$count_items'([], Count, Count).
'$count_items'([_|Items], Before, Count) :- Next is Before + 1, '$count_items'(Items, Next, Count).

'$combine_numbers'([], _, Result, Result).
'$combine_numbers'([Number|Numbers], Summary, Before, Result) :-
  number(Number),
  (   Summary == sum -> Next is Before + Number
  ;   Summary == least -> Next is min(Before, Number)
  ;   Next is max(Before, Number)
  ),
  '$combine_numbers'(Numbers, Summary, Next, Result).

precedent_days_between(From, To, Days) :-
  '$day_number'(From, Start), '$day_number'(To, End), Days is End - Start.

precedent_date_part(year, Date, Year) :- number(Date), Year is floor(Date) // 10000.
precedent_date_part(month, Date, Month) :- number(Date), Month is floor(Date) // 100 mod 100.
precedent_date_part(day, Date, Day) :- number(Date), Day is floor(Date) mod 100.
precedent_date_part(weekday, Date, Weekday) :- '$day_number'(Date, Number), Weekday is Number mod 7 + 1.
precedent_date_part(hour, Date, Hour) :- number(Date), Hour is round(Date * 1000000) // 10000 mod 100.

'$day_number'(Date, Number) :-
  precedent_date_part(year, Date, Year), precedent_date_part(month, Date, Month), precedent_date_part(day, Date, Day),
  ( Month =< 2 -> Shift = 1 ; Shift = 0 ),
  Years is Year + 4800 - Shift, Months is Month + 12 * Shift - 3,
  Number is Day + (153 * Months + 2) // 5 + 365 * Years + Years // 4 - Years // 100 + Years // 400 - 32045.

precedent_text_length(Text, Length) :- atomic(Text), atom_length(Text, Length).

precedent_rank([Lowest|Higher], Value, Rank) :-
  ( Lowest == Value -> Rank = 1 ; precedent_rank(Higher, Value, Below), Rank is Below + 1 ).
`;
