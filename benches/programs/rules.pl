% Ackermann's function, from rules that are asserted at run time.

:- dynamic(ackermann/3).

learn :-
    assertz((ackermann(0, N, Value) :- !, Value is N + 1)),
    assertz((ackermann(M, 0, Value) :- !, L is M - 1, ackermann(L, 1, Value))),
    assertz((ackermann(M, N, Value) :- K is N - 1, ackermann(M, K, Inner), L is M - 1, ackermann(L, Inner, Value))).

result(Value) :- learn, ackermann(3, 8, Value).
