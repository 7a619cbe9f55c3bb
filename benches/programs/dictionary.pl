% Counting pseudo-random keys in a balanced tree: library(assoc).

:- use_module(library(assoc)).

tally(0, _, Counts, Counts) :- !.
tally(N, Seed, Before, Counts) :-
    Next is (Seed * 1103515245 + 12345) mod 2147483648,
    Key is Next mod 20011,
    ( get_assoc(Key, Before, Old) -> true ; Old = 0 ),
    New is Old + 1,
    put_assoc(Key, Before, New, After),
    M is N - 1,
    tally(M, Next, After, Counts).

result(Most) :- empty_assoc(Empty), tally(150000, 1, Empty, Counts), assoc_to_values(Counts, All), max_list(All, Most).
