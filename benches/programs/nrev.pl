% Naive reverse: deterministic list recursion.

range(N, N, [N]) :- !.
range(I, N, [I|Rest]) :- J is I + 1, range(J, N, Rest).

join([], Back, Back).
join([X|Front], Back, [X|Whole]) :- join(Front, Back, Whole).

nrev([], []).
nrev([X|Rest], Reversed) :- nrev(Rest, Front), join(Front, [X], Reversed).

again(0, _) :- !.
again(N, List) :- nrev(List, _), M is N - 1, again(M, List).

result(First) :- range(1, 30, List), again(60000, List), nrev(List, [First|_]).
