% The control of tabling; machine/tables.rs keeps the tables.

'$tabled'(Goal) :- '$tabled'(Goal, '$untabled'(Goal)).

% Worker runs the clauses of Goal.
'$tabled'(Goal, Worker) :-
    '$table'(Goal, Table, Variables, IsNew),
    (   IsNew == true
    ->  ( '$generate'(Table, Variables, Worker) ; '$saturate' )
    ;   true
    ),
    (   '$answer_count'(Table, Count)
    ->  Count > 0,
        '$count_up'(1, Count, Number),
        '$answer'(Table, Number, Variables)
    ;   '$suspend'(Table, Variables)
    ).

'$generate'(Table, Variables, Worker) :-
    '$detach',
    call(Worker),
    '$add_answer'(Table, Variables),
    fail.

% A consumer ends in the '$generate'/3 that it was part of, and so fails.
'$saturate' :-
    (   '$next_work'(Consumer, Answer)
    ->  ( '$resume'(Consumer, Answer) ; '$saturate' )
    ;   '$close_table'
    ).
