% The digits of pi by Gibbons's spigot: big integers.

spigot(0, _, []) :- !.
spigot(Wanted, state(Q, R, T, K, N, L), Digits) :-
    (   4 * Q + R - T < N * T
    ->  Q1 is 10 * Q,
        R1 is 10 * (R - N * T),
        N1 is 10 * (3 * Q + R) // T - 10 * N,
        Fewer is Wanted - 1,
        Digits = [N|Rest],
        spigot(Fewer, state(Q1, R1, T, K, N1, L), Rest)
    ;   Q1 is Q * K,
        R1 is (2 * Q + R) * L,
        T1 is T * L,
        N1 is (Q * (7 * K + 2) + R * L) // T1,
        K1 is K + 1,
        L1 is L + 2,
        spigot(Wanted, state(Q1, R1, T1, K1, N1, L1), Digits)
    ).

result(Sum) :- spigot(4000, state(1, 0, 1, 1, 3, 3), Digits), sum_list(Digits, Sum).
