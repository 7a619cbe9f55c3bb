% Goals that wait for variables; constraints/suspension.rs keeps them.

% The machine calls this in the middle of a clause, whose neck cut goes back to Height.
'$wake'(Goals, Height) :- '$call_each'(Goals), '$resume_clause'(Height).

'$call_each'([]).
'$call_each'([Goal|Goals]) :- call(Goal), '$call_each'(Goals).

% What \= comes to when the unification would wake a constraint.
'$cannot_unify'(Left, Right) :- \+ Left = Right.

freeze(Variable, Goal) :- '$freeze'(Variable, Goal).

'$freeze'(Variable, Goal) :-
    (   var(Variable)
    ->  '$suspend_on'(Variable, '$freeze'(Variable, Goal), freeze(Variable, Goal))
    ;   call(Goal)
    ).

when(Condition, Goal) :- '$when'(Condition, Goal).

'$when'(Condition, Goal) :-
    (   '$unmet'(Condition, Rest, Shown, Triggers)
    ->  '$suspend_on'(Triggers, '$when'(Rest, Goal), when(Shown, Goal))
    ;   call(Goal)
    ).

% Fails if Condition holds. Rest is what is left of it, and only a binding in Triggers can meet that.
'$unmet'(Condition, _, _, _) :- var(Condition), !, instantiation_error(Condition).
'$unmet'(nonvar(Term), nonvar(Term), nonvar(Term), Term) :- !, var(Term).
'$unmet'(ground(Term), Rest, Shown, Trigger) :- !, '$unmet'('$ground'(Term, [Term]), Rest, Shown, Trigger).
'$unmet'('$ground'(Term, Parts), Rest, ground(Term), Variable) :-
    !,
    '$from_first_variable'(Parts, Left),
    Left = [Variable|_],
    Rest = '$ground'(Term, Left).
'$unmet'(?=(Left, Right), ?=(Left, Right), ?=(Left, Right), Equations) :-
    !,
    unifiable(Left, Right, Equations),
    Equations \== [].
'$unmet'((First, Second), Rest, Shown, Triggers) :-
    !,
    (   '$unmet'(First, Own, OwnShown, Triggers)
    ->  (   '$unmet'(Second, Other, OtherShown, _)
        ->  Rest = (Own, Other), Shown = (OwnShown, OtherShown)
        ;   Rest = Own, Shown = OwnShown
        )
    ;   '$unmet'(Second, Rest, Shown, Triggers)
    ).
'$unmet'((First ; Second), (Own ; Other), (OwnShown ; OtherShown), OwnTriggers-OtherTriggers) :-
    !,
    '$unmet'(First, Own, OwnShown, OwnTriggers),
    '$unmet'(Second, Other, OtherShown, OtherTriggers).
'$unmet'(Condition, _, _, _) :- domain_error(when_condition, Condition).
