% Collecting, counting and ordering answers.

findall(Template, Goal, Solutions) :-
    '$open_bag'(Bag),
    (   call(Goal),
        '$add_to_bag'(Bag, Template),
        fail
    ;   '$close_bag'(Bag, Solutions)
    ).

findall(Template, Goal, Solutions, Tail) :- findall(Template, Goal, Found), append(Found, Tail, Solutions).

'^'(_, Goal) :- call(Goal).

bagof(Template, Quantified, Bag) :-
    '$unquantified'(Quantified, Template, Bound, Goal),
    '$other_variables'(Bound, Goal, Free),
    '$bags'(Free, Template, Goal, Bag).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

'$unquantified'(Quantified, Outer, Bound, Goal) :-
    (   nonvar(Quantified), Quantified = Variables^Inner
    ->  '$unquantified'(Inner, Variables-Outer, Bound, Goal)
    ;   nonvar(Quantified), Quantified = Module:Inner
    ->  '$unquantified'(Inner, Outer, Bound, Own), Goal = Module:Own
    ;   Bound = Outer, Goal = Quantified
    ).

% The variables of Term that are not in Known.
'$other_variables'(Known, Term, Others) :-
    term_variables(Known, Front),
    term_variables(Front-Term, All),
    append(Front, Others, All).

'$bags'([], Template, Goal, Bag) :- findall(Template, Goal, [First|Rest]), Bag = [First|Rest].
'$bags'([Variable|Variables], Template, Goal, Bag) :-
    findall([Variable|Variables]-Template, Goal, Pairs),
    pairs_keys(Pairs, Witnesses),
    '$share_variants'(Witnesses),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member([Variable|Variables]-Bag, Groups).

group_by(By, Template, Goal, Bag) :- term_variables(By, Free), '$bags'(Free, Template, Goal, Bag).

call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  '$numbered_answer'(Goal, Nth)
    ;   must_be(integer, Nth), Nth < 1 -> domain_error(not_less_than_one, Nth)
    ;   '$numbered_answer'(Goal, Nth), !
    ).

'$numbered_answer'(Goal, Number) :- '$open_tally'(Tally), call(Goal), '$tally'(Tally, Number).

limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0, '$numbered_answer'(Goal, Number), ( Number =:= Count -> ! ; true )
    ).

offset(Count, Goal) :-
    ( Count < 0 -> domain_error(not_less_than_zero, Count) ; true ),
    '$numbered_answer'(Goal, Number),
    Number > Count.

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :- '$open_tally'(Tally), call(Goal), '$is_new'(Tally, Witness).

order_by(Orders, Goal) :-
    must_be(list, Orders),
    ( Orders == [] -> domain_error(non_empty_list, Orders) ; true ),
    foldl('$order_key', Orders, Keys, [], Sorts),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    foldl('$sort_rows', Sorts, Rows, Sorted),
    member(Row, Sorted).

% Sorts has the last key first, since each sort is stable.
'$order_key'(Order, Key, Sorts, [Position-Direction|Sorts]) :-
    length([_, _|Sorts], Position),
    (   var(Order) -> instantiation_error(Order)
    ;   Order = asc(Key) -> Direction = (@=<)
    ;   Order = desc(Key) -> Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ).

'$sort_rows'(Position-Direction, Rows, Sorted) :- sort(Position, Direction, Rows, Sorted).
