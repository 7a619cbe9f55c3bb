% Looking at the constraints on a term, and attributes that the program gives a meaning.

frozen(Term, Conjunction) :- '$residual_goals'(Term, Goals), '$conjoined'(Goals, Conjunction).

'$conjoined'([], true).
'$conjoined'([Goal|Goals], Conjunction) :-
    ( Goals == [] -> Conjunction = Goal ; Conjunction = (Goal, Rest), '$conjoined'(Goals, Rest) ).

copy_term(Term, Copy, Goals) :- '$residual_goals'(Term, Found), copy_term_nat(Term-Found, Copy-Goals).

'$residual_goals'(Term, Goals) :- '$constraints_on'(Term, Shown), '$with_modules'(Shown, Goals).

% SWI-Prolog says in which module each goal runs.
'$with_modules'([], []).
'$with_modules'([Shown|Others], Goals) :- '$with_module'(Shown, Goals, Rest), '$with_modules'(Others, Rest).

'$with_module'(dif(Left, Right), [dif(Left, Right)|Rest], Rest) :- !.
'$with_module'(freeze(Variable, Goal), [freeze(Variable, Own)|Rest], Rest) :- !, '$in_user'(Goal, Own).
'$with_module'(when(Condition, Goal), [when(Condition, Own)|Rest], Rest) :- !, '$in_user'(Goal, Own).
'$with_module'(put_attr(Variable, Module, Value), Goals, Rest) :-
    !,
    (   catch('$attribute_goals'(Module, Variable, Goals, Rest), error(existence_error(procedure, _), _), '$fail')
    ->  true
    ;   Goals = [put_attr(Variable, Module, Value)|Rest]
    ).
'$with_module'(Goal, [clpfd:Goal|Rest], Rest).

'$in_user'(Goal, Qualified) :- ( nonvar(Goal), Goal = _:_ -> Qualified = Goal ; Qualified = user:Goal ).

'$attribute_goals'(Module, Variable, Goals, Rest) :- Goal = Module:attribute_goals(Variable, Goals, Rest), call(Goal).

call_residue_vars(Goal, Variables) :-
    '$attribute_states'(States),
    call(Goal),
    '$constrained_since'(States, Variables).

put_attr(Variable, Module, Value) :-
    ( var(Variable) -> true ; uninstantiation_error(Variable) ),
    must_be(atom, Module),
    '$module_attributes'(Variable, Old),
    (   append(Before, [Module-_|After], Old)
    ->  append(Before, [Module-Value|After], New)
    ;   append(Old, [Module-Value], New)
    ),
    '$set_module_attributes'(Variable, New).

get_attr(Variable, Module, Value) :-
    must_be(atom, Module),
    '$module_attributes'(Variable, Pairs),
    memberchk(Module-Found, Pairs),
    Value = Found.

del_attr(Variable, Module) :-
    must_be(atom, Module),
    '$module_attributes'(Variable, Old),
    ( selectchk(Module-_, Old, New) -> '$set_module_attributes'(Variable, New) ; true ).

'$unify_hooks'([], _).
'$unify_hooks'([Module-Value|Pairs], Other) :-
    Hook = Module:attr_unify_hook(Value, Other),
    call(Hook),
    '$unify_hooks'(Pairs, Other).
