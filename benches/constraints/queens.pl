% All the ways to place eleven queens.

:- use_module(library(clpfd)).

queens(N, Rows) :-
    length(Rows, N),
    Rows ins 1..N,
    peaceful(Rows),
    labeling([ff], Rows).

peaceful([]).
peaceful([Row|Rows]) :- spares(Rows, Row, 1), peaceful(Rows).

% The queen in Row attacks none of those that start Distance columns away.
spares([], _, _).
spares([Other|Others], Row, Distance) :-
    Row #\= Other,
    abs(Row - Other) #\= Distance,
    Further #= Distance + 1,
    spares(Others, Row, Further).

result(Count) :- aggregate_all(count, queens(11, _), Count).
