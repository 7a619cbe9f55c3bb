% The constraints over lists of integers that are made of others.

:- use_module(library(clpfd)).

sum(Terms, Relation, Total) :-
    '$fd_unknowns'(Terms),
    '$fd_expect_relation'(Relation),
    '$fd_sum'(Terms, 0, Sum),
    '$fd_relate'(Relation, Sum, Total).

scalar_product(Coefficients, Terms, Relation, Total) :-
    must_be(list(integer), Coefficients),
    '$fd_unknowns'(Terms),
    '$fd_expect_relation'(Relation),
    '$fd_products'(Coefficients, Terms, 0, Sum),
    '$fd_relate'(Relation, Sum, Total).

'$fd_sum'([], Sum, Sum).
'$fd_sum'([Term|Terms], Before, Sum) :- '$fd_sum'(Terms, Before + Term, Sum).

'$fd_products'([], [], Sum, Sum).
'$fd_products'([Coefficient|Coefficients], [Term|Terms], Before, Sum) :-
    '$fd_products'(Coefficients, Terms, Before + Coefficient * Term, Sum).

chain(Terms, Relation) :-
    '$fd_unknowns'(Terms),
    must_be(nonvar, Relation),
    ( memberchk(Relation, [#=, #<, #=<, #>, #>=]) -> true ; domain_error(chain_relation, Relation) ),
    ( Terms = [First|Rest] -> '$fd_chain'(Rest, First, Relation) ; true ).

'$fd_chain'([], _, _).
'$fd_chain'([Next|Terms], Last, Relation) :- '$fd_relate'(Relation, Last, Next), '$fd_chain'(Terms, Next, Relation).

'$fd_unknowns'(Terms) :- Terms ins inf..sup.

'$fd_expect_relation'(Relation) :-
    must_be(nonvar, Relation),
    ( memberchk(Relation, [#=, #\=, #<, #=<, #>, #>=]) -> true ; domain_error(scalar_product_relation, Relation) ).

'$fd_relate'(#=, Left, Right) :- Left #= Right.
'$fd_relate'(#\=, Left, Right) :- Left #\= Right.
'$fd_relate'(#<, Left, Right) :- Left #< Right.
'$fd_relate'(#=<, Left, Right) :- Left #=< Right.
'$fd_relate'(#>, Left, Right) :- Left #> Right.
'$fd_relate'(#>=, Left, Right) :- Left #>= Right.

global_cardinality(Terms, Pairs, Options) :-
    must_be(list, Options),
    global_cardinality(Terms, Pairs),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        pairs_keys(Pairs, Keys),
        maplist('$fd_assignment_cost'(Keys), Terms, Matrix, Costs),
        '$fd_sum'(Costs, 0, Sum),
        Cost #= Sum
    ;   true
    ).

'$fd_assignment_cost'(Keys, Term, Row, Cost) :- element(Place, Keys, Term), element(Place, Row, Cost).

lex_chain(Lists) :-
    must_be(list(list), Lists),
    maplist('$fd_unknowns', Lists),
    ( Lists = [First|Rest] -> '$fd_lex_chain'(Rest, First) ; true ).

'$fd_lex_chain'([], _).
'$fd_lex_chain'([Next|Lists], Last) :-
    same_length(Last, Next),
    append(Last, Next, Both),
    '$fd_lexicographic'(Both),
    '$fd_lex_chain'(Lists, Next).

cumulative(Tasks) :- '$fd_tasks'(Tasks, [limit(1)]).

cumulative(Tasks, Options) :- '$fd_tasks'(Tasks, Options).

'$fd_tasks'(Tasks, Options) :-
    must_be(list, Tasks),
    must_be(list, Options),
    (   Options = [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    '$fd_task_variables'(Tasks, Variables),
    '$fd_cumulative'(Variables, Limit).

'$fd_task_variables'([], []).
'$fd_task_variables'([task(Start, Duration, End, Use, _)|Tasks], [Start, Duration, End, Use|Variables]) :-
    Duration #> 0,
    Use #>= 0,
    Start + Duration #= End,
    '$fd_task_variables'(Tasks, Variables).

disjoint2(Rectangles) :- must_be(list(nonvar), Rectangles), '$fd_disjoint'(Rectangles).

'$fd_disjoint'([]).
'$fd_disjoint'([First|Rest]) :- maplist('$fd_apart'(First), Rest), '$fd_disjoint'(Rest).

'$fd_apart'(First, Second) :-
    First =.. [_, X, Width, Y, Height],
    Second =.. [_, U, Across, V, Down],
    X + Width #=< U #\/ U + Across #=< X #\/ Y + Height #=< V #\/ V + Down #=< Y.

transpose(Rows, Columns) :-
    ( nonvar(Rows), Rows \= [], Rows \= [_|_] -> type_error(list(list), Rows) ; must_be(list(list), Rows) ),
    (   Rows = [First|_]
    ->  maplist('$fd_same_length'(First), Rows), '$fd_columns'(First, Rows, Columns)
    ;   Columns = []
    ).

'$fd_same_length'(First, Row) :- same_length(First, Row).

'$fd_columns'([], _, []).
'$fd_columns'([_|Places], Rows, [Column|Columns]) :-
    '$fd_heads'(Rows, Column, Tails),
    '$fd_columns'(Places, Tails, Columns).

'$fd_heads'([], [], []).
'$fd_heads'([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :- '$fd_heads'(Rows, Heads, Tails).
