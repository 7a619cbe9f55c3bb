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
