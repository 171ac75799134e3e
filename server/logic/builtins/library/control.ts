/** Control, enumeration, and the predicates that take a goal as an argument. */
export const CONTROL_LIBRARY = String.raw`
ignore(Goal) :- ( call(Goal) -> true ; true ).
_ ^ Goal :- call(Goal).
apply(Goal, Extra) :- '$expect'(list, Extra), Call =.. [call, Goal | Extra], call(Call).
repeat.
repeat :- repeat.

call_nth(Goal, Nth) :-
  '$expect'(position, Nth), Counter = count(0), call(Goal), '$count'(Counter, Count),
  ( var(Nth) -> Nth = Count ; Count >= Nth, !, Count =:= Nth ).
limit(Most, Goal) :- Most > 0, call_nth(Goal, Count), ( Count >= Most -> ! ; true ).
offset(Skipped, Goal) :-
  ( Skipped < 0 -> domain_error(not_less_than_zero, Skipped) ; true ),
  call_nth(Goal, Count), Count > Skipped.
distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :- '$number_call'(Call), call(Goal), '$give'(Call - Witness).

between(Low, High, X) :-
  '$integer'(Low),
  (   ( High == inf ; High == infinite ) -> true ; '$integer'(High) ),
  (   nonvar(X) -> '$integer'(X), X >= Low, X =< High
  ;   '$small_integers'(Low, High) -> Low =< High, '$between'(Low, High, X)
  ;   '$count_up'(Low, High, X)
  ).
'$count_up'(Low, High, X) :-
  Low =< High, ( X = Low ; Next is Low + 1, '$count_up'(Next, High, X) ).

arg(Position, Term, Argument) :-
  (   var(Position) -> '$bound'(Term), compound_name_arity(Term, _, Arity), between(1, Arity, Position)
  ;   true
  ),
  '$arg'(Position, Term, Argument).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

current_functor(Name, Arity) :- '$functors'(Known), member(Name - Arity, Known).

divmod(Dividend, Divisor, Quotient, Rest) :-
  '$integer'(Dividend), '$integer'(Divisor), Quotient is Dividend div Divisor, Rest is Dividend mod Divisor.

instantiation_error(_) :- '$bound'(_).
existence_error(Kind, Name) :- throw(error(existence_error(Kind, Name), _)).
must_be(Type, X) :- '$bound'(Type), ( '$is_a'(Type, X) -> true ; '$bound'(X), type_error(Type, X) ).
'$is_a'(positive_integer, X) :- !, integer(X), X > 0.
'$is_a'(nonneg, X) :- !, integer(X), X >= 0.
'$is_a'(boolean, X) :- !, ( X == true ; X == false ).
'$is_a'(list, X) :- !, is_list(X).
'$is_a'(list(Type), X) :- !, is_list(X), maplist(must_be(Type), X).
'$is_a'(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
'$is_a'(between(Low, High), X) :- !, number(X), X >= Low, X =< High.
'$is_a'(Type, X) :-
  (   memberchk(Type, [atom, atomic, callable, compound, float, ground, integer, nonvar, number, rational, string, var, is_list])
  ->  call(Type, X)
  ;   existence_error(type, Type)
  ).

maplist(Goal, As) :- '$map'(As, Goal).
maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).
'$map'([], _).
'$map'([A|As], Goal) :- call(Goal, A), '$map'(As, Goal).
'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$map'(As, Bs, Goal).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), '$map'(As, Bs, Cs, Goal).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), '$map'(As, Bs, Cs, Ds, Goal).

foldl(Goal, As, Start, End) :- '$fold'(As, Goal, Start, End).
foldl(Goal, As, Bs, Start, End) :- '$fold'(As, Bs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Start, End) :- '$fold'(As, Bs, Cs, Goal, Start, End).
'$fold'([], _, End, End).
'$fold'([A|As], Goal, Now, End) :- call(Goal, A, Now, Next), '$fold'(As, Goal, Next, End).
'$fold'([], [], _, End, End).
'$fold'([A|As], [B|Bs], Goal, Now, End) :- call(Goal, A, B, Now, Next), '$fold'(As, Bs, Goal, Next, End).
'$fold'([], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], Goal, Now, End) :-
  call(Goal, A, B, C, Now, Next), '$fold'(As, Bs, Cs, Goal, Next, End).
scanl(Goal, As, Start, [Start|Later]) :- '$scan'(As, Goal, Start, Later).
'$scan'([], _, _, []).
'$scan'([A|As], Goal, Now, [Next|Later]) :- call(Goal, A, Now, Next), '$scan'(As, Goal, Next, Later).

include(Test, List, Kept) :- '$partition'(List, Test, Kept, _).
exclude(Test, List, Kept) :- '$partition'(List, Test, _, Kept).
partition(Test, List, Yes, No) :- '$partition'(List, Test, Yes, No).
'$partition'([], _, [], []).
'$partition'([X|Xs], Test, Yes, No) :-
  ( call(Test, X) -> Yes = [X|Yes1], No = No1 ; Yes = Yes1, No = [X|No1] ),
  '$partition'(Xs, Test, Yes1, No1).
partition(Compare, List, Less, Equal, Greater) :-
  maplist(Compare, List, Signs), must_be(list(oneof([<, =, >])), Signs),
  '$signed'(Signs, List, <, Less), '$signed'(Signs, List, =, Equal), '$signed'(Signs, List, >, Greater).
'$signed'([], [], _, []).
'$signed'([Sign|Signs], [X|Xs], Wanted, Kept) :-
  ( Sign == Wanted -> Kept = [X|Rest] ; Kept = Rest ), '$signed'(Signs, Xs, Wanted, Rest).
convlist(Goal, As, Bs) :- '$convert'(As, Goal, Bs).
'$convert'([], _, []).
'$convert'([A|As], Goal, Bs) :- ( call(Goal, A, B) -> Bs = [B|Rest] ; Bs = Rest ), '$convert'(As, Goal, Rest).

'>>'(Parameters, Body) :- '$lambda'(Parameters, Body, []).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).
'$lambda'(Parameters, Body, Arguments) :-
  '$bound'(Parameters),
  (   Parameters = Shared / Own -> copy_term(Shared - Own - Body, Shared - Names - Goal)
  ;   copy_term(Parameters - Body, Names - Goal)
  ),
  '$expect'(list, Names),
  (   append(Names, Extra, Arguments) -> apply(Goal, Extra)
  ;   length(Names, Wanted), length(Arguments, Given), Wanted > Given,
      domain_error(lambda_parameters, Parameters >> Body)
  ).
`;
