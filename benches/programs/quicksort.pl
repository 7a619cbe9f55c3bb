% Quicksort of pseudo-random integers: comparison, cuts and long lists.

numbers(0, _, []) :- !.
numbers(N, Seed, [Next|Rest]) :-
    Next is (Seed * 1103515245 + 12345) mod 268435456,
    M is N - 1,
    numbers(M, Next, Rest).

split([], _, [], []).
split([X|Rest], Pivot, [X|Low], High) :- X =< Pivot, !, split(Rest, Pivot, Low, High).
split([X|Rest], Pivot, Low, [X|High]) :- split(Rest, Pivot, Low, High).

quicksort([], Sorted, Sorted).
quicksort([Pivot|Rest], Sorted, After) :-
    split(Rest, Pivot, Low, High),
    quicksort(Low, Sorted, [Pivot|Upper]),
    quicksort(High, Upper, After).

result(Least) :- numbers(300000, 1, List), quicksort(List, [Least|_], []).
