% A meta-interpreter over clause/2, running permutation sort on Peano numbers.

:- dynamic([ordered/1, at_most/2, shuffle/2, pick/3, sorted/2]).

prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(Goal) :- clause(Goal, Body), prove(Body).

at_most(0, _).
at_most(s(A), s(B)) :- at_most(A, B).

ordered([_]).
ordered([A, B|Rest]) :- at_most(A, B), ordered([B|Rest]).

pick(X, [X|Rest], Rest).
pick(X, [Y|List], [Y|Rest]) :- pick(X, List, Rest).

shuffle([], []).
shuffle(List, [X|Rest]) :- pick(X, List, Others), shuffle(Others, Rest).

sorted(List, Sorted) :- shuffle(List, Sorted), ordered(Sorted).

countdown(0, 0, []) :- !.
countdown(N, s(P), [s(P)|Rest]) :- M is N - 1, countdown(M, P, Rest).

result(Least) :- countdown(9, _, List), prove(sorted(List, [Least|_])).
