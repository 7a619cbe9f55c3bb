% A join over 100,000 facts, through both arguments. The benchmark appends the facts of edge/2.

sibling(A, B) :- edge(A, Shared), edge(B, Shared), A < B.

cousin(A, D) :- sibling(A, B), edge(B, C), edge(C, D).

result(Count) :- findall(A-D, cousin(A, D), Pairs), length(Pairs, Count).
