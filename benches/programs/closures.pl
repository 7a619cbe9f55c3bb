% Map, filter and fold: calls of closures, and of goals that are built at run time.

map(_, [], []).
map(F, [X|Xs], [Y|Ys]) :- call(F, X, Y), map(F, Xs, Ys).

filter(_, [], []).
filter(P, [X|Xs], Kept) :- ( call(P, X) -> Kept = [X|Rest] ; Kept = Rest ), filter(P, Xs, Rest).

fold(_, [], Result, Result).
fold(F, [X|Xs], Before, Result) :- call(F, X, Before, After), fold(F, Xs, After, Result).

compose(F, G, X, Z) :- call(F, X, Y), call(G, Y, Z).

both(P, Q, X) :- Goal = (call(P, X), call(Q, X)), call(Goal).

add(A, B, C) :- C is A + B.

scale(A, B, C) :- C is A * B.

indivisible(Divisor, X) :- X mod Divisor =\= 0.

pipeline(Numbers, Sum) :-
    map(compose(scale(3), add(1)), Numbers, Mapped),
    filter(both(indivisible(2), indivisible(5)), Mapped, Kept),
    fold(add, Kept, 0, Sum).

result(Sum) :-
    findall(N, between(1, 500, N), Numbers),
    ( between(1, 1000, _), pipeline(Numbers, _), fail ; pipeline(Numbers, Sum) ).
