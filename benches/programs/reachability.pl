% The transitive closure of a graph with cycles, and Fibonacci's numbers: tabling.

:- table path/2, fibonacci/2.

edge(From, To) :- between(1, 3, Step), To is (From * Step + 1) mod 500.

path(From, To) :- edge(From, To).
path(From, To) :- path(From, Middle), edge(Middle, To).

fibonacci(0, 0).
fibonacci(1, 1).
fibonacci(N, Value) :-
    N > 1,
    A is N - 1, fibonacci(A, X),
    B is N - 2, fibonacci(B, Y),
    Value is (X + Y) mod 1000003.

result(Count-Value) :- aggregate_all(count, (between(1, 500, From), path(From, _)), Count), fibonacci(30000, Value).
