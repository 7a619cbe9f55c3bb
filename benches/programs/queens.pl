% All placements of eleven queens: backtracking search.

pick(X, [X|Rest], Rest).
pick(X, [Y|List], [Y|Rest]) :- pick(X, List, Rest).

place([], Placed, Placed).
place(Free, Placed, Board) :-
    pick(Row, Free, Others),
    safe(Placed, Row, 1),
    place(Others, [Row|Placed], Board).

safe([], _, _).
safe([Other|Placed], Row, Distance) :-
    Other + Distance =\= Row,
    Other - Distance =\= Row,
    Further is Distance + 1,
    safe(Placed, Row, Further).

result(Count) :-
    findall(Board, place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], [], Board), Boards),
    length(Boards, Count).
