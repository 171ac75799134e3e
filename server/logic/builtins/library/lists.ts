/** Lists. Where a predicate has several solutions, they come in SWI-Prolog's order. */
export const LIST_LIBRARY = String.raw`
length(List, Length) :-
  '$length'(List, Length, Tail, Counted),
  ( Tail == [] -> Length = Counted ; '$lengthen'(Tail, Counted, Length) ).
'$lengthen'([], Length, Length).
'$lengthen'([_|Tail], Counted, Length) :- Next is Counted + 1, '$lengthen'(Tail, Next, Length).
proper_length(List, Length) :- is_list(List), length(List, Length).
same_length([], []).
same_length([_|As], [_|Bs]) :- same_length(As, Bs).

member(X, [First|Rest]) :- '$member'(Rest, First, X).
'$member'(_, X, X).
'$member'([Next|Rest], _, X) :- '$member'(Rest, Next, X).
memberchk(X, List) :-
  (   List = [First|Rest] -> ( X = First -> true ; memberchk(X, Rest) )
  ;   List \== [], type_error(list, List)
  ).

append([], List, List).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).
append(Lists, List) :- must_be(list, Lists), '$append_all'(Lists, List).
'$append_all'([], []).
'$append_all'([First|Lists], List) :- append(First, Rest, List), '$append_all'(Lists, Rest).
prefix(Front, List) :- append(Front, _, List).

select(X, [X|Rest], Rest).
select(X, [Other|List], [Other|Rest]) :- select(X, List, Rest).
select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Other|Xs], Y, [Other|Ys]) :- select(X, Xs, Y, Ys).
selectchk(X, List, Rest) :- ( select(X, List, Found) -> Rest = Found ).
selectchk(X, Xs, Y, Ys) :- ( select(X, Xs, Y, Ys) -> true ).
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).
delete([], _, []).
delete([First|Rest], X, Kept) :- ( First \= X -> Kept = [First|More] ; Kept = More ), delete(Rest, X, More).

nth0(Index, List, X) :- '$nth'(0, Index, List, X, _).
nth1(Index, List, X) :- '$nth'(1, Index, List, X, _).
nth0(Index, List, X, Rest) :- ( integer(Index), Index < 0 -> type_error(nonneg, Index) ; true ), '$nth'(0, Index, List, X, Rest).
nth1(Index, List, X, Rest) :-
  ( integer(Index), Index < 1 -> type_error(positive_integer, Index) ; true ), '$nth'(1, Index, List, X, Rest).
'$nth'(Base, Index, List, X, Rest) :-
  (   var(Index) -> '$each'(List, Base, Index, X, Rest)
  ;   '$integer'(Index), Skipped is Index - Base, Skipped >= 0,
      '$skip'(Skipped, List, X, Rest)
  ).
'$each'([X|Rest], Index, Index, X, Rest).
'$each'([Other|List], Here, Index, X, [Other|Rest]) :- Next is Here + 1, '$each'(List, Next, Index, X, Rest).
'$skip'(0, List, X, Rest) :- !, List = [X|Rest].
'$skip'(Count, [Other|List], X, [Other|Rest]) :- Left is Count - 1, '$skip'(Left, List, X, Rest).

last([First|Rest], Last) :- '$last'(Rest, First, Last).
'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).
reverse(List, Reversed) :- '$reverse'(List, Reversed, [], Reversed).
'$reverse'([], [], Reversed, Reversed).
'$reverse'([X|Xs], [_|Room], Done, Reversed) :- '$reverse'(Xs, Room, [X|Done], Reversed).
permutation(List, Permuted) :-
  '$expect'(list, List), '$expect'(list, Permuted),
  ( is_list(Permuted) -> same_length(Permuted, List) ; same_length(List, Permuted) ),
  '$permute'(List, Permuted).
'$permute'([], []).
'$permute'([A|As], [First|Permuted]) :- select(First, [A|As], Rest), '$permute'(Rest, Permuted).
flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.
'$flatten'(X, Flat, Tail) :-
  (   X == [] -> Flat = Tail
  ;   nonvar(X), X = [First|Rest] -> '$flatten'(First, Flat, Middle), '$flatten'(Rest, Middle, Tail)
  ;   Flat = [X|Tail]
  ).
clumped([], []).
clumped([X|Xs], [X-Count|Counts]) :- '$run'(Xs, X, 1, Count, Rest), clumped(Rest, Counts).
'$run'(List, X, Seen, Count, Rest) :-
  (   List = [Y|Ys], Y == X -> Next is Seen + 1, '$run'(Ys, X, Next, Count, Rest)
  ;   Count = Seen, Rest = List
  ).

numlist(Low, High, List) :- '$integer'(Low), '$integer'(High), Low =< High, '$numbers'(Low, High, List).
'$numbers'(Low, High, [Low|Rest]) :- ( Low < High -> Next is Low + 1, '$numbers'(Next, High, Rest) ; Rest = [] ).
sum_list(List, Sum) :- '$list'(List), '$sum'(List, 0, Sum).
sumlist(List, Sum) :- sum_list(List, Sum).
'$sum'([], Sum, Sum).
'$sum'([X|Xs], Before, Sum) :- After is Before + X, '$sum'(Xs, After, Sum).
max_list(List, Max) :- '$list'(List), List = [First|Rest], '$fold_max'(Rest, First, Max).
min_list(List, Min) :- '$list'(List), List = [First|Rest], '$fold_min'(Rest, First, Min).
'$fold_max'([], Max, Max).
'$fold_max'([X|Xs], Before, Max) :- After is max(Before, X), '$fold_max'(Xs, After, Max).
'$fold_min'([], Min, Min).
'$fold_min'([X|Xs], Before, Min) :- After is min(Before, X), '$fold_min'(Xs, After, Min).
max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- msort(List, [Min|_]).
max_member(AtMost, Max, [First|Rest]) :- '$greatest'(Rest, AtMost, First, Max).
min_member(AtMost, Min, [First|Rest]) :- '$least'(Rest, AtMost, First, Min).
'$greatest'([], _, Max, Max).
'$greatest'([X|Xs], AtMost, Best, Max) :-
  ( call(AtMost, X, Best) -> Next = Best ; Next = X ), '$greatest'(Xs, AtMost, Next, Max).
'$least'([], _, Min, Min).
'$least'([X|Xs], AtMost, Best, Min) :-
  ( call(AtMost, Best, X) -> Next = Best ; Next = X ), '$least'(Xs, AtMost, Next, Min).

predsort(Order, List, Sorted) :- '$list'(List), '$predsort'(Order, List, Sorted).
'$predsort'(Order, List, Sorted) :-
  (   List = [_, _|_]
  ->  length(List, Length), Half is Length // 2, length(Front, Half), append(Front, Back, List),
      '$predsort'(Order, Front, As), '$predsort'(Order, Back, Bs), '$merge'(As, Bs, Order, Merged),
      Sorted = Merged
  ;   Sorted = List
  ).
'$merge'([], Bs, _, Bs) :- !.
'$merge'(As, [], _, As) :- !.
'$merge'([A|As], [B|Bs], Order, Merged) :-
  call(Order, Sign, A, B), !,
  (   Sign = (<) -> Merged = [A|Rest], '$merge'(As, [B|Bs], Order, Rest)
  ;   Sign = (>) -> Merged = [B|Rest], '$merge'([A|As], Bs, Order, Rest)
  ;   Sign = (=), '$merge'([A|As], Bs, Order, Merged)
  ).
`;
