% Prolog's search, yielding '$port'(Port, Goal, Depth, Clause, Start, End) as it goes.
%
% The ports are call; exit; and, for a goal that never exits, fail, or expected where the failure
% only chooses a branch. Clause is the identity of the clause that makes the call, or [].

'$trace'(_Values, Goal) :- '$trace_opaque'(Goal, in([], 0, fail)).

'$trace_opaque'(Body, Context) :- '$height'(Cut), '$trace_body'(Body, Cut, Context).

'$trace_body'(true, _, _).
'$trace_body'(!, Cut, _) :- '$cut'(Cut).
'$trace_body'((First, Second), Cut, Context) :-
    '$trace_body'(First, Cut, Context),
    '$trace_body'(Second, Cut, Context).
'$trace_body'((First ; Second), Cut, Context) :- '$trace_branches'(First, Second, Cut, Context).
'$trace_body'('|'(First, Second), Cut, Context) :- '$trace_branches'(First, Second, Cut, Context).
'$trace_body'((If -> Then), Cut, Context) :-
    ( '$trace_opaque'(If, Context) -> '$trace_body'(Then, Cut, Context) ).
'$trace_body'((If *-> Then), Cut, Context) :-
    '$trace_opaque'(If, Context),
    '$trace_body'(Then, Cut, Context).
'$trace_body'(\+ Goal, _, Context) :- \+ '$trace_condition'(Goal, Context).
'$trace_body'('$at'(Goal, Start, End), _, in(Clause, Depth, Failure)) :-
    '$yield'('$port'(call, Goal, Depth, Clause, Start, End)),
    (   '$trace_call'(Goal, Depth, Failure)
    *-> '$yield'('$port'(exit, Goal, Depth, Clause, Start, End))
    ;   '$yield'('$port'(Failure, Goal, Depth, Clause, Start, End)),
        fail
    ).

'$trace_branches'(First, Second, Cut, Context) :-
    (   First = (If -> Then)
    ->  (   '$trace_condition'(If, Context)
        ->  '$trace_body'(Then, Cut, Context)
        ;   '$trace_body'(Second, Cut, Context)
        )
    ;   First = (If *-> Then)
    ->  (   '$trace_condition'(If, Context)
        *-> '$trace_body'(Then, Cut, Context)
        ;   '$trace_body'(Second, Cut, Context)
        )
    ;   ( '$trace_body'(First, Cut, Context) ; '$trace_body'(Second, Cut, Context) )
    ).

'$trace_condition'(Goal, in(Clause, Depth, _)) :- '$trace_opaque'(Goal, in(Clause, Depth, expected)).

'$trace_call'(Goal, Depth, Failure) :-
    (   '$is_own'(Goal)
    ->  Deeper is Depth + 1,
        '$height'(Cut),
        '$clause'(Goal, Body, Clause),
        '$trace_body'(Body, Cut, in(Clause, Deeper, Failure))
    ;   '$unfold_phrase'(Goal, Call)
    ->  '$trace_call'(Call, Depth, Failure)
    ;   call(Goal)
    ).
