/**
 * The predicates that formulas and summaries are written with. Exports print these same clauses, so
 * they call nothing but each other and predicates of the ISO standard, which no program can
 * redefine in SWI-Prolog. Each fails, and raises no error, on a value of the wrong type.
 */
export const CONDITION_LIBRARY = String.raw`
summary_of_list(count, Items, Count) :- '$count_items'(Items, 0, Count).
summary_of_list(sum, Numbers, Sum) :- '$combine_numbers'(Numbers, sum, 0, Sum).
summary_of_list(least, [First|Rest], Least) :- number(First), '$combine_numbers'(Rest, least, First, Least).
summary_of_list(most, [First|Rest], Most) :- number(First), '$combine_numbers'(Rest, most, First, Most).
summary_of_list(mean, [First|Rest], Mean) :-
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

days_from_to(From, To, Days) :-
  '$day_number'(From, Start), '$day_number'(To, End), Days is End - Start.

part_of_date(year, Date, Year) :- number(Date), Year is floor(Date) // 10000.
part_of_date(month, Date, Month) :- number(Date), Month is floor(Date) // 100 mod 100.
part_of_date(day, Date, Day) :- number(Date), Day is floor(Date) mod 100.
part_of_date(weekday, Date, Weekday) :- '$day_number'(Date, Number), Weekday is Number mod 7 + 1.
part_of_date(hour, Date, Hour) :- number(Date), Hour is round(Date * 1000000) // 10000 mod 100.

'$day_number'(Date, Number) :-
  part_of_date(year, Date, Year), part_of_date(month, Date, Month), part_of_date(day, Date, Day),
  ( Month =< 2 -> Shift = 1 ; Shift = 0 ),
  Years is Year + 4800 - Shift, Months is Month + 12 * Shift - 3,
  Number is Day + (153 * Months + 2) // 5 + 365 * Years + Years // 4 - Years // 100 + Years // 400 - 32045.

length_of_text(Text, Length) :- atomic(Text), atom_length(Text, Length).

rank_in_order([Lowest|Higher], Value, Rank) :-
  ( Lowest == Value -> Rank = 1 ; rank_in_order(Higher, Value, Below), Rank is Below + 1 ).
`;
