% Early exits and recovery from errors: catch and throw.

search([X|Rest], Wanted) :- ( X =:= Wanted -> throw(found(X, Rest)) ; search(Rest, Wanted) ).

guarded(0, Wanted) :- !, search([0, 1, 2, 3, 4, 5, 6], Wanted).
guarded(Depth, Wanted) :- Inner is Depth - 1, catch(guarded(Inner, Wanted), unrelated, true).

quotient(A, B, Q) :- catch(Q is A // B, error(evaluation_error(zero_divisor), _), Q = 0).

turn(0, Sum, Sum) :- !.
turn(N, Before, Sum) :-
    Wanted is N mod 7,
    catch(guarded(3, Wanted), found(X, _), true),
    quotient(100, X, Q),
    After is Before + Q,
    M is N - 1,
    turn(M, After, Sum).

result(Sum) :- turn(200000, 0, Sum).
