% The zebra puzzle: unification of partly known terms.
% A house is house(Colour, Owner, Pet, Drink, Smoke).

among(X, [X|_]).
among(X, [_|Rest]) :- among(X, Rest).

left_of(A, B, [A, B|_]).
left_of(A, B, [_|Rest]) :- left_of(A, B, Rest).

beside(A, B, Street) :- left_of(A, B, Street).
beside(A, B, Street) :- left_of(B, A, Street).

zebra(Owner) :-
    Street = [_, _, _, _, _],
    among(house(red, english, _, _, _), Street),
    among(house(_, spanish, dog, _, _), Street),
    among(house(green, _, _, coffee, _), Street),
    among(house(_, ukrainian, _, tea, _), Street),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), Street),
    among(house(_, _, snails, _, old_gold), Street),
    among(house(yellow, _, _, _, kools), Street),
    Street = [house(_, norwegian, _, _, _), _, house(_, _, _, milk, _), _, _],
    beside(house(_, _, _, _, chesterfield), house(_, _, fox, _, _), Street),
    beside(house(_, _, _, _, kools), house(_, _, horse, _, _), Street),
    among(house(_, _, _, juice, lucky_strike), Street),
    among(house(_, japanese, _, _, parliament), Street),
    beside(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Street),
    among(house(_, Owner, zebra, _, _), Street).

result(_) :- between(1, 300, _), zebra(_), fail.
result(Owner) :- zebra(Owner).
