% The area of the Mandelbrot set on a grid: floats.

stays(0, _, _, _, _) :- !.
stays(Turns, X, Y, Re, Im) :-
    X * X + Y * Y =< 4.0,
    X1 is X * X - Y * Y + Re,
    Y1 is 2.0 * X * Y + Im,
    Fewer is Turns - 1,
    stays(Fewer, X1, Y1, Re, Im).

inside(Size, Row-Column) :-
    between(0, Size, Row),
    between(0, Size, Column),
    Re is 3.0 * Column / Size - 2.0,
    Im is 3.0 * Row / Size - 1.5,
    stays(100, 0.0, 0.0, Re, Im).

result(Count) :- findall(Point, inside(300, Point), Points), length(Points, Count).
