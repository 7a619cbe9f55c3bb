% Finds answers again, keeping the moves that lead to each: the identity of a clause, branch(N),
% equal, or exit(Goal) for a goal that is run whole. It yields event(Kind, Values, Length, Moves),
% with the last move first. Kind is answer; stuck, where nothing applies to a subgoal; or bound.
%
% A state is at(Bound, Length, Moves). Bound is the resolution steps left, or none for Prolog's own
% search, which is also the search under a cut or in a condition. Failures is loud or quiet.

'$derive'(Values, Goal, Bound, Failures) :-
    '$moves_alone'(Goal, Failures, at(Bound, 0, []), at(_, Length, Moves)),
    '$yield'(event(answer, Values, Length, Moves)).

'$moves_alone'(Body, Failures, Here, There) :- '$height'(Cut), '$moves'(Body, Cut, Failures, Here, There).

'$moves'(true, _, _, Here, Here).
'$moves'(!, Cut, _, Here, There) :- '$cut'(Cut), '$move'(branch(0), Here, There).
'$moves'((First, Second), Cut, Failures, Here, There) :-
    '$moves'(First, Cut, Failures, Here, Between),
    '$moves'(Second, Cut, Failures, Between, There).
'$moves'((First ; Second), Cut, Failures, Here, There) :-
    '$branch_moves'(First, Second, Cut, Failures, Here, There).
'$moves'('|'(First, Second), Cut, Failures, Here, There) :-
    '$branch_moves'(First, Second, Cut, Failures, Here, There).
'$moves'((If -> Then), Cut, Failures, Here, There) :-
    ( '$condition_moves'(If, Failures, Here, Between) -> '$moves'(Then, Cut, Failures, Between, There) ).
'$moves'((If *-> Then), Cut, Failures, Here, There) :-
    '$condition_moves'(If, Failures, Here, Between),
    '$moves'(Then, Cut, Failures, Between, There).
'$moves'(\+ Goal, _, Failures, Here, There) :-
    ( \+ call(Goal) -> '$move'(branch(0), Here, There) ; '$stuck'(Failures, Here) ).
'$moves'('$at'(Goal, _, _), _, Failures, Here, There) :-
    '$unfolding'(Goal, Kind),
    '$call_moves'(Kind, Goal, Failures, Here, There).

'$branch_moves'(First, Second, Cut, Failures, Here, There) :-
    (   First = (If -> Then)
    ->  (   '$condition_moves'(If, quiet, Here, Between)
        ->  Rest = Then
        ;   '$move'(branch(1), Here, Between), Rest = Second
        )
    ;   First = (If *-> Then)
    ->  (   '$condition_moves'(If, quiet, Here, Between)
        *-> Rest = Then
        ;   '$move'(branch(1), Here, Between), Rest = Second
        )
    ;   (   '$move'(branch(0), Here, Between), Rest = First
        ;   '$move'(branch(1), Here, Between), Rest = Second
        )
    ),
    '$moves'(Rest, Cut, Failures, Between, There).

'$condition_moves'(If, Failures, at(Bound, Length, Moves), at(Bound, Longer, More)) :-
    '$move'(branch(0), at(none, Length, Moves), Inside),
    '$moves_alone'(If, Failures, Inside, at(_, Longer, More)).

'$call_moves'(true, Goal, _, Here, Here) :- call(Goal).
'$call_moves'(equal, Goal, Failures, Here, There) :-
    ( call(Goal) -> '$move'(equal, Here, There) ; '$stuck'(Failures, Here) ).
'$call_moves'(opaque, Goal, Failures, Here, There) :-
    (   call(Goal)
    *-> copy_term(Goal, Exit), '$move'(exit(Exit), Here, There)
    ;   '$stuck'(Failures, Here)
    ).
'$call_moves'(own, Goal, Failures, at(Bound, Length, Moves), at(Left, Longer, More)) :-
    (   '$is_transparent'(Goal)
    ->  '$call_moves'(pure, Goal, Failures, at(Bound, Length, Moves), at(Left, Longer, More))
    ;   Left = Bound,
        '$clause_moves'(Goal, Failures, at(none, Length, Moves), at(_, Longer, More))
    ).
% Prolog's search may never end on the clauses of a tabled predicate.
'$call_moves'(tabled, Goal, Failures, Here, There) :-
    ( Here = at(none, _, _) -> Kind = opaque ; Kind = pure ),
    '$call_moves'(Kind, Goal, Failures, Here, There).
'$call_moves'(pure, Goal, Failures, at(Bound, Length, Moves), There) :-
    (   Bound == none
    ->  '$clause_moves'(Goal, Failures, at(none, Length, Moves), There)
    ;   Bound > 0
    ->  Lower is Bound - 1,
        '$clause_moves'(Goal, Failures, at(Lower, Length, Moves), There)
    ;   '$yield'(event(bound, [], Length, Moves)),
        fail
    ).

'$clause_moves'(Goal, Failures, Here, There) :-
    '$height'(Cut),
    (   '$unfold'(Goal, Body, Clause)
    *-> '$move'(Clause, Here, Inside),
        '$moves'(Body, Cut, Failures, Inside, There)
    ;   '$stuck'(Failures, Here)
    ).

'$move'(Move, at(Bound, Length, Moves), at(Bound, Longer, [Move|Moves])) :- Longer is Length + 1.

'$stuck'(loud, at(_, Length, Moves)) :- '$yield'(event(stuck, [], Length, Moves)), fail.
