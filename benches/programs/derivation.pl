% Symbolic derivation: building large terms.

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / (V * V)) :- !, d(U, X, DU), d(V, X, DV).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(log(U), X, DU / U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

nth_derivative(0, F, F) :- !.
nth_derivative(N, F, Result) :- d(F, x, DF), M is N - 1, nth_derivative(M, DF, Result).

leaves(Term, Before, After) :-
    (   Term =.. [_, A, B] -> leaves(A, Before, Between), leaves(B, Between, After)
    ;   Term =.. [_, A] -> leaves(A, Before, After)
    ;   After is Before + 1
    ).

sample(Result) :- nth_derivative(4, log(x * x + 1) / exp(x - 2) * (x + 3), Result).

result(_) :- between(1, 3000, _), sample(_), fail.
result(Count) :- sample(Term), leaves(Term, 0, Count).
