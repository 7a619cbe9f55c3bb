% Factorials, run backwards.

:- use_module(library(clpfd)).

% The constraints come before the recursive call, so that they can end it.
factorial(0, 1).
factorial(N, Product) :-
    N #> 0,
    Product #= N * Smaller,
    M #= N - 1,
    factorial(M, Smaller).

result(Ns) :- findall(N, (between(18, 26, Given), factorial(Given, Product), factorial(N, Product)), Ns).
