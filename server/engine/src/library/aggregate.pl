% Counts, sums and extremes of answers.

aggregate_all(Operation, Goal, Result) :-
    (   Operation == count
    ->  '$open_tally'(Tally),
        ( call(Goal), '$tally'(Tally, _), fail ; '$tally'(Tally, Next), Result is Next - 1 )
    ;   '$operand'(Operation, Operand),
        findall(Operand, Goal, Values),
        '$aggregate'(Operation, Values, Result)
    ).

aggregate_all(Operation, Discriminator, Goal, Result) :-
    '$operand'(Operation, Operand),
    findall(Discriminator-Operand, Goal, Pairs),
    sort(Pairs, Different),
    pairs_values(Different, Values),
    '$aggregate'(Operation, Values, Result).

aggregate(Operation, Goal, Result) :-
    '$operand'(Operation, Operand),
    bagof(Operand, Goal, Values),
    '$aggregate'(Operation, Values, Result).

aggregate(Operation, Discriminator, Goal, Result) :-
    '$operand'(Operation, Operand),
    setof(Discriminator-Operand, Goal, Pairs),
    pairs_values(Pairs, Values),
    '$aggregate'(Operation, Values, Result).

% What to collect from each answer. Any other compound term holds several operations.
'$operand'(Operation, Operand) :-
    (   var(Operation) -> instantiation_error(Operation)
    ;   '$simple_operand'(Operation, Simple) -> Operand = Simple
    ;   compound(Operation) -> Operation =.. [_|Operations], maplist('$operand', Operations, Operand)
    ;   domain_error(aggregate_template, Operation)
    ).

'$simple_operand'(count, 1).
'$simple_operand'(sum(Value), Value).
'$simple_operand'(bag(Value), Value).
'$simple_operand'(set(Value), Value).
'$simple_operand'(max(Value), Value).
'$simple_operand'(min(Value), Value).
'$simple_operand'(max(Value, Witness), Value-Witness).
'$simple_operand'(min(Value, Witness), Value-Witness).

'$aggregate'(Operation, Values, Result) :-
    (   '$simple_operand'(Operation, _)
    ->  '$reduce'(Operation, Values, Result)
    ;   Operation =.. [Name|Operations],
        foldl('$aggregate_column', Operations, Results, Values, _),
        Result =.. [Name|Results]
    ).

'$aggregate_column'(Operation, Result, Rows, Rests) :-
    maplist('$first_and_rest', Rows, Values, Rests),
    '$aggregate'(Operation, Values, Result).

'$first_and_rest'([First|Rest], First, Rest).

'$reduce'(count, Values, Count) :- length(Values, Count).
'$reduce'(sum(_), Values, Sum) :- sum_list(Values, Sum).
'$reduce'(bag(_), Values, Values).
'$reduce'(set(_), Values, Set) :- sort(Values, Set).
'$reduce'(max(_), [First|Values], Max) :- Start is First, max_list([Start|Values], Max).
'$reduce'(min(_), [First|Values], Min) :- Start is First, min_list([Start|Values], Min).
'$reduce'(max(_, _), Pairs, max(Max, Witness)) :-
    maplist('$evaluate_key', Pairs, Evaluated),
    max_member('$key_at_most', Max-Witness, Evaluated).
'$reduce'(min(_, _), Pairs, min(Min, Witness)) :-
    maplist('$evaluate_key', Pairs, Evaluated),
    min_member('$key_at_most', Min-Witness, Evaluated).

'$evaluate_key'(Expression-Witness, Value-Witness) :- Value is Expression.

'$key_at_most'(Left-_, Right-_) :- Left =< Right.

foreach(Generator, Goal) :- '$instances'(Generator, Goal, Goals), maplist('$call', Goals).

% Term under each answer of Generator; the instances share the variables that are only Term's.
'$instances'(Generator, Term, Instances) :-
    '$other_variables'(Generator, Term, Shared),
    findall(Shared-Term, Generator, Pairs),
    maplist('$value_under'(Shared), Pairs, Instances).

'$value_under'(Key, Key-Value, Value).
