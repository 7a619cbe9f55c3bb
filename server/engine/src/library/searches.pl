% The searches. Each yields Values once for each answer of Goal.
%
% Fair search and tabling take over only the calls whose clauses have no cut. All else runs as
% Prolog runs it, so a cut or a negation sees the answers, and the order, that it was written for.

'$depth_first'(Values, Goal) :- call(Goal), '$conclude', '$yield'(Values).

% Finds the answers within Bound resolution steps, and yields [] where the bound cuts a branch off.
'$fair_search'(Values, Goal, Bound) :- '$bounded'(Goal, Bound, _), '$conclude', '$yield'(Values).

'$bounded'(Body, Bound, Left) :-
    (   Body = '$at'(Goal, _, _), '$is_transparent'(Goal)
    ->  (   Bound > 0
        ->  Lower is Bound - 1,
            '$clause'(Goal, Inner, _),
            '$bounded'(Inner, Lower, Left)
        ;   \+ \+ '$clause'(Goal, _, _),
            '$yield'([]),
            fail
        )
    ;   Body = '$at'(Goal, Start, End), '$unfold_phrase'(Goal, Call)
    ->  '$bounded'('$at'(Call, Start, End), Bound, Left)
    ;   Body = (First, Second)
    ->  '$bounded'(First, Bound, Between),
        '$bounded'(Second, Between, Left)
    ;   '$disjunction'(Body, First, Second)
    ->  ( '$bounded'(First, Bound, Left) ; '$bounded'(Second, Bound, Left) )
    ;   call(Body),
        Left = Bound
    ).

'$tabled_search'(Values, Goal) :- '$memoised'(Goal), '$yield'(Values).

'$memoised'(Body) :-
    (   Body = '$at'(Goal, _, _), '$is_transparent'(Goal)
    ->  '$tabled'(Goal, '$memoised_clauses'(Goal))
    ;   Body = '$at'(Goal, Start, End), '$unfold_phrase'(Goal, Call)
    ->  '$memoised'('$at'(Call, Start, End))
    ;   Body = (First, Second)
    ->  '$memoised'(First),
        '$memoised'(Second)
    ;   '$disjunction'(Body, First, Second)
    ->  ( '$memoised'(First) ; '$memoised'(Second) )
    ;   call(Body)
    ).

'$memoised_clauses'(Goal) :- '$clause'(Goal, Body, _), '$memoised'(Body).

'$disjunction'(Body, First, Second) :-
    '$branches'(Body, First, Second),
    First \= (_ -> _),
    First \= (_ *-> _).

'$branches'((First ; Second), First, Second).
'$branches'('|'(First, Second), First, Second).
