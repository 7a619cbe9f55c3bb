% Finds answers again, keeping the moves that lead to each: the identity of a clause, branch(N),
% equal, or exit(Goal) for a goal that is run whole; exit(Goal, Finally) if it leaves constraints.
% At a guard, they are asked(Guard, Taken), or waits and later wakes(Move). It yields event(Kind, Values, Length, Moves),
% with the last move first. Kind is answer; stuck, where nothing applies to a subgoal; or bound.
%
% A state is at(Bound, Length, Moves). Bound is the resolution steps left, or none for Prolog's own
% search, which is also the search under a cut or in a condition. Failures is loud or quiet.

'$derive'(Values, Goal, Bound, Failures) :-
    '$moves_alone'(Goal, Failures, at(Bound, 0, []), End),
    '$final_moves'(Failures, End, at(_, Length, Moves)),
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
    '$call_moves'(Kind, Goal, Failures, Here, Between),
    '$woken_moves'(Failures, Between, There).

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
    ( call(Goal) *-> '$move'(equal, Here, There) ; '$stuck'(Failures, Here) ).
'$call_moves'(opaque, Goal, Failures, Here, There) :-
    (   call(Goal)
    *-> copy_term_nat(Goal, Exit),
        ( term_attvars(Goal, []) -> Move = exit(Exit) ; Move = exit(Exit, Goal) ),
        '$move'(Move, Here, There)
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
        '$woken_moves'(Failures, Inside, Awake),
        (   Body = ('$at'(Call, _, _), (_ -> Guarded ; _)), '$is_ask'(Call)
        ->  arg(1, Call, Ask), '$guard_moves'(Ask, Guarded, Cut, Failures, Awake, There)
        ;   '$moves'(Body, Cut, Failures, Awake, There)
        )
    ;   '$stuck'(Failures, Here)
    ).

% A clause that wakes does so in the middle of another move, so it only says that it is ready.
'$guard_moves'(Ask, Body, Cut, Failures, Here, There) :-
    ( '$attempt'(Ask, quick, Now) *-> true ; '$stuck'(Failures, Here) ),
    (   Now == true
    ->  '$asked_moves'(Ask, Body, Cut, Failures, Here, There)
    ;   Here = at(_, Number, _),
        '$wait'(Now, '$add_ready'(ready(Number, Ask, Body))),
        '$move'(waits, Here, There)
    ).

'$asked_moves'(ask(_, _, _, _, _, _, _, Guard, Taken), Body, Cut, Failures, Here, There) :-
    copy_term_nat(asked(Guard, Taken), Move),
    '$move'(Move, Here, Inside),
    '$moves'(Body, Cut, Failures, Inside, There).

'$woken_moves'(Failures, Here, There) :-
    (   '$has_ready'
    ->  '$take_ready'(Ready), '$ready_moves'(Ready, Failures, Here, There)
    ;   There = Here
    ).

'$ready_moves'([], _, Here, Here).
'$ready_moves'([ready(Number, Ask, Body)|Earlier], Failures, Here, There) :-
    '$ready_moves'(Earlier, Failures, Here, Between),
    '$move'(wakes(Number), Between, Awake),
    '$height'(Cut),
    '$asked_moves'(Ask, Body, Cut, Failures, Awake, There).

'$final_moves'(Failures, Here, There) :-
    ( '$conclude' *-> true ; '$stuck'(Failures, Here) ),
    (   '$has_ready'
    ->  '$woken_moves'(Failures, Here, Between), '$final_moves'(Failures, Between, There)
    ;   There = Here
    ).

'$move'(Move, at(Bound, Length, Moves), at(Bound, Longer, [Move|Moves])) :- Longer is Length + 1.

'$stuck'(loud, at(_, Length, Moves)) :- '$yield'(event(stuck, [], Length, Moves)), fail.
