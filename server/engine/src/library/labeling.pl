% Searching for the values of variables with finite domains.

:- use_module(library(clpfd)).

indomain(Variable) :- '$fd_finite'([Variable]), '$fd_branch'(enum, up, Variable).

label(Variables) :- '$fd_finite'(Variables), '$fd_label'(Variables, 0, up, step).

labeling(Options, Variables) :-
    must_be(list, Options),
    '$fd_finite'(Variables),
    Strategy = strategy(Selection, Order, Branching),
    '$fd_options'(Options, Options, Strategy, Costs),
    ( var(Selection) -> Selection = 0 ; true ),
    ( var(Order) -> Order = up ; true ),
    ( var(Branching) -> Branching = step ; true ),
    '$fd_optimise'(Costs, Variables, Strategy).

'$fd_options'([], _, _, []).
'$fd_options'([Option|Options], All, Strategy, Costs) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = min(Expression) -> Cost #= Expression, Costs = [Cost|Later]
    ;   Option = max(Expression) -> Cost #= -Expression, Costs = [Cost|Later]
    ;   '$fd_option'(Option, Place, Value)
    ->  arg(Place, Strategy, Earlier),
        (   var(Earlier) -> Earlier = Value, Costs = Later
        ;   Earlier == Value -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   Option == upto_ground -> Costs = Later
    ;   functor(Option, Name, _), memberchk(Name, [upto_in, random_value, random_variable])
    ->  atom_concat('the labeling option ', Name, What), '$unsupported'(What)
    ;   domain_error(labeling_option, Option)
    ),
    '$fd_options'(Options, All, Strategy, Later).

'$fd_option'(leftmost, 1, 0).
'$fd_option'(ff, 1, 1).
'$fd_option'(ffc, 1, 2).
'$fd_option'(min, 1, 3).
'$fd_option'(max, 1, 4).
'$fd_option'(up, 2, up).
'$fd_option'(down, 2, down).
'$fd_option'(step, 3, step).
'$fd_option'(enum, 3, enum).
'$fd_option'(bisect, 3, bisect).

'$fd_label'(Variables, Selection, Order, Branching) :-
    (   '$fd_choose'(Selection, Variables, Variable, Open)
    ->  '$fd_branch'(Branching, Order, Variable),
        '$fd_label'(Open, Selection, Order, Branching)
    ;   true
    ).

'$fd_branch'(step, Order, Variable) :-
    ( Order == up -> fd_inf(Variable, Value) ; fd_sup(Variable, Value) ),
    ( Variable = Value ; Variable #\= Value ).
'$fd_branch'(enum, Order, Variable) :-
    ( var(Variable) -> '$fd_branch'(step, Order, Variable), '$fd_branch'(enum, Order, Variable) ; true ).
'$fd_branch'(bisect, Order, Variable) :-
    fd_inf(Variable, Low),
    fd_sup(Variable, High),
    Middle is min((Low + High) // 2, High - 1),
    (   Order == up
    ->  ( Variable #=< Middle ; Variable #> Middle )
    ;   ( Variable #> Middle ; Variable #=< Middle )
    ).

% All the solutions, by rising costs.
'$fd_optimise'([], Variables, strategy(Selection, Order, Branching)) :-
    '$fd_label'(Variables, Selection, Order, Branching).
'$fd_optimise'([Cost|Costs], Variables, Strategy) :-
    findall(Cost, '$fd_cost'(Cost, sup, Variables, Strategy), [First]),
    '$fd_least'(Cost, First, 1, Variables, Strategy, Least),
    (   Cost = Least, '$fd_optimise'(Costs, Variables, Strategy)
    ;   Cost #> Least, '$fd_optimise'([Cost|Costs], Variables, Strategy)
    ).

% Branch and bound. The gain that it asks for doubles, lest it visit every cost on the way down.
'$fd_least'(Cost, Best, Gain, Variables, Strategy, Least) :-
    Bound is Best - Gain,
    (   findall(Cost, '$fd_cost'(Cost, Bound, Variables, Strategy), [Better])
    ->  Greater is 2 * Gain,
        '$fd_least'(Cost, Better, Greater, Variables, Strategy, Least)
    ;   Gain > 1, Cost #> Bound
    ->  '$fd_least'(Cost, Best, 1, Variables, Strategy, Least)
    ;   Least = Best
    ).

'$fd_cost'(Cost, Bound, Variables, Strategy) :-
    Cost in inf..Bound,
    '$fd_optimise'([], Variables, Strategy),
    !,
    must_be(integer, Cost).
