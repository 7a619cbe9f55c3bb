% Tokens and guards; constraints/{tokens,guards}.rs keep the store and the clauses that wait.
%
% An Ask is ask(Clause, Head, Mode, Locals, Equalities, Tokens, Tests, Guard, Taken). Locals are
% the variables that the guard may bind, and Taken the tokens that it comes to take.
% Effort is quick, or thorough once the goal has come to its end.

% A clause that has deferred gets its turn first, since it may take what the token clashes with.
'$tell'(Token) :-
    ( '$reorders' -> '$wake_askers' ; true ),
    '$add_token'(Token, IsConsistent),
    ( IsConsistent == true -> '$wake_askers' ; '$clashed' ).

'$tokens_changed' :- ( '$are_tokens_consistent' -> '$wake_askers' ; '$clashed' ).

'$ask'(Ask, Now) :- '$attempt'(Ask, quick, Now).

'$wait'(waits(Ask), Body) :- '$enlist'(Ask, Body, false, Clause), '$watch_guard'(Clause).
'$wait'(defers(Ask), Body) :- '$enlist'(Ask, Body, true, _).

% Now is true if the clause goes on, and otherwise waits(Ask) or defers(Ask).
'$attempt'(Ask, Effort, Now) :-
    (   '$is_deferrable'(Ask), \+ \+ '$entailed'(Ask, Effort, _)
    ->  '$go_on_or_defer'(Ask, Effort, Now)
    ;   '$entailed'(Ask, Effort, Taken)
    *-> '$go_on'(Ask, Taken),
        Now = true
    ;   '$may_hold'(Ask)
    ->  Now = waits(Ask)
    ;   '$dead_end'(Ask)
    ).

% Two clauses that are the same need not be tried in both orders.
'$go_on_or_defer'(Ask, Effort, Now) :-
    (   '$has_deferred_twin'(Ask, Effort)
    ->  Now = defers(Ask)
    ;   '$count_deferrals'(1),
        (   '$entailed'(Ask, Effort, Taken), '$go_on'(Ask, Taken), Now = true
        ;   '$count_deferrals'(-1), Now = defers(Ask)
        )
    ).

% Waking.

'$wake_askers' :- '$askers'(Clauses), '$retry_each'(Clauses).

'$retry_each'([]).
'$retry_each'([Clause|Clauses]) :-
    (   '$holds_tokens'
    ->  ( '$is_due'(Clause, quick) -> '$retry'(Clause, quick) ; true ),
        '$retry_each'(Clauses)
    ;   true
    ).

'$reconsider'(Clause) :-
    ( '$is_due'(Clause, quick) -> '$retry'(Clause, quick), '$watch_guard'(Clause) ; true ).

'$retry'(Clause, Effort) :-
    Clause = '$waiting'(Ask, Body, _, _, _, _, _),
    '$height'(Before),
    '$attempt'(Ask, Effort, Now),
    (   Now == true
    ->  '$delist'(Clause), call(Body), '$has_woken'(Clause, Before)
    ;   Now = waits(_)
    ->  true
    ;   '$delist'(Clause), '$wait'(Now, Body)
    ).

% The goal has come to its end, and some clauses still wait.
'$settle'([]) :- '$note_stuck', '$dead_end'(stuck).
'$settle'([Clause|Clauses]) :-
    arg(1, Clause, Ask),
    (   '$is_due'(Clause, thorough), \+ \+ '$entailed'(Ask, thorough, _)
    ->  '$retry'(Clause, thorough),
        ( '$has_ready' -> true ; '$conclude' )
    ;   '$settle'(Clauses)
    ).

% For a caller that looks at the success of Goal as the end of it.
'$concluded'(Goal) :- call(Goal), '$conclude'.

% Branches that end, for explain/waiting.rs to see.

'$observe'(Values, Goal) :- '$keep_values'(Values), call(Goal), '$conclude', fail.

'$clashed' :- '$note_clash', '$dead_end'([]).

'$dead_end'(Sight) :- '$is_observed', '$yield'(Sight), fail.

% Entailment.

'$entailed'(Ask, Effort, Taken) :-
    Ask = ask(_, _, _, Locals, Equalities, Tokens, Tests, _, Taken),
    '$entailed_equalities'(Equalities, Ask-Effort, Locals, Unmatched),
    (   Tokens == []
    ->  Taken = [], Left = Unmatched
    ;   '$token_matches'(Ask, Unmatched, Effort, Matches),
        Matches = [First|Others],
        '$one_of'(Others, First, Instances-Taken),
        '$match'(Tokens-Instances, Unmatched, Left, _)
    ),
    '$entailed_tests'(Tests, Ask-Effort, Left).

% It leaves no choice after the last.
'$one_of'([], Last, Last).
'$one_of'([Next|Others], First, Chosen) :- ( Chosen = First ; '$one_of'(Others, Next, Chosen) ).

'$entailed_equalities'([], _, Locals, Locals).
'$entailed_equalities'([Equality|Equalities], Asked, Locals, Left) :-
    '$match'(Equality, Locals, Unmatched, Finite),
    '$entailed_pairs'(Finite, '#=', Asked),
    '$entailed_equalities'(Equalities, Asked, Unmatched, Left).

'$entailed_tests'([], _, _).
'$entailed_tests'([Test|Tests], Asked, Locals) :-
    '$entailed_test'(Test, Asked, Locals, Left),
    '$entailed_tests'(Tests, Asked, Left).

'$entailed_test'(mistake, _, _, _) :- '$unsupported'('a guard that is not a constraint or a test').
'$entailed_test'(ground(Test), _, Locals, Locals) :- ground(Test), '$built_in'(Test).
'$entailed_test'(bound(Test), _, Locals, Locals) :- '$built_in'(Test).
'$entailed_test'(value(Result is Expression), Asked, Locals, Left) :-
    ground(Expression),
    Value is Expression,
    '$entailed_equalities'([Result = Value], Asked, Locals, Left).
'$entailed_test'(different(Test), Ask-Effort, Locals, Locals) :-
    Test =.. [_, Left, Right],
    \+ (   '$could_unify'(Left, Right),
           ( Effort == thorough, \+ '$is_known_satisfiable' -> '$unsettled'(Ask) ; true )
       ).
'$entailed_test'(finite(Test), Asked, Locals, Left) :-
    term_variables(Test, Variables),
    '$other_variables'(Locals, Variables, Globals),
    (   Globals == Variables
    ->  '$entailed_domains'(Test, Asked), Left = Locals
    ;   '$defines'(Test, Globals, Local)
    ->  '$other_variables'(Local, Locals, Left), '$built_in'(Test)
    ;   Globals == []
    ->  '$built_in'(Test), Left = Locals
    ;   '$cannot_tell'(Asked)
    ).
'$entailed_test'(global(Test), Asked, Locals, Locals) :-
    (   ground(Test)
    ->  '$built_in'(Test)
    ;   '$as_pairs'(Test, Name, Pairs)
    ->  '$entailed_pairs'(Pairs, Name, Asked)
    ;   '$cannot_tell'(Asked)
    ).

'$entailed_pairs'([], _, _).
'$entailed_pairs'([Left-Right|Pairs], Name, Asked) :-
    Test =.. [Name, Left, Right],
    '$entailed_domains'(Test, Asked),
    '$entailed_pairs'(Pairs, Name, Asked).

'$entailed_domains'(Test, Ask-Effort) :-
    '$fd_ask'(Test, Effort, Reply),
    ( Reply == entailed -> true ; Reply == unknown, '$cannot_tell'(Ask-Effort) ).

'$cannot_tell'(Ask-thorough) :- '$unsettled'(Ask), fail.

% An equation that some value of a local variable satisfies, whatever the other variables are.
'$defines'('#='(Left, Right), Globals, Local) :-
    ( Local = Left, Value = Right ; Local = Right, Value = Left ),
    var(Local),
    \+ fd_var(Local),
    '$other_variables'(Globals, Local, [_]),
    '$other_variables'(Globals, Value, []),
    '$is_total'(Value).

'$is_total'(Value) :-
    (   compound(Value)
    ->  Value =.. [Name|Arguments],
        (   memberchk(Name, [+, -, *, abs, min, max])
        ->  true
        ;   memberchk(Name, [//, div, mod, rem]), Arguments = [_, By], integer(By), By =\= 0
        ),
        \+ ( member(Argument, Arguments), \+ '$is_total'(Argument) )
    ;   true
    ).

'$as_pairs'(ins(Variables, Domain), in, Pairs) :- is_list(Variables), '$pair_with'(Variables, Domain, Pairs, []).
'$as_pairs'(all_different(Variables), '#\\=', Pairs) :- is_list(Variables), '$all_pairs'(Variables, Pairs).
'$as_pairs'(all_distinct(Variables), Name, Pairs) :- '$as_pairs'(all_different(Variables), Name, Pairs).

'$all_pairs'([], []).
'$all_pairs'([First|Rest], Pairs) :- '$pair_with'(Rest, First, Pairs, Others), '$all_pairs'(Rest, Others).

'$pair_with'([], _, Pairs, Pairs).
'$pair_with'([Left|Lefts], Right, [Left-Right|Pairs], Rest) :- '$pair_with'(Lefts, Right, Pairs, Rest).

% No waiting clause wakes for what is only supposed. A finite domain refuses other terms by an error.
'$could_unify'(Left, Right) :-
    '$suppose',
    catch('$equal'(Left, Right), error(type_error(integer, _), _), '$never').

'$equal'(Term, Term).

'$never' :- fail.

% Whether the store may yet come to entail the guard. To say so wrongly only makes the clause wait.
'$may_hold'(ask(_, _, _, _, Equalities, _, Tests, _, _)) :-
    '$are_unifiable'(Equalities),
    \+ ( member(Test, Tests), '$is_refuted'(Test) ).

'$is_refuted'(ground(Test)) :- ground(Test), \+ '$built_in'(Test).
'$is_refuted'(bound(Test)) :- arg(1, Test, Term), nonvar(Term), \+ '$built_in'(Test).
'$is_refuted'(value(Result is Expression)) :-
    ground(Expression), nonvar(Result), \+ Result is Expression.
'$is_refuted'(different(Test)) :- Test =.. [_, Left, Right], Left == Right.
'$is_refuted'(finite(Test)) :- '$fd_ask'(Test, quick, Reply), Reply == refuted.
'$is_refuted'(global(Test)) :- ground(Test), \+ '$built_in'(Test).
