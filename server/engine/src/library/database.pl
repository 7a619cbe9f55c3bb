% Dynamic predicates and counters; machine/database.rs keeps the clauses.

retractall(Head) :- '$make_dynamic'(Head), ( retract((Head :- _)), fail ; true ).

dynamic(Predicates) :-
    (   var(Predicates) -> uninstantiation_error(Predicates)
    ;   Predicates == [] -> true
    ;   Predicates = _:_ -> '$unsupported'('dynamic/1 as a goal in a module')
    ;   ( Predicates = [First|Rest] ; Predicates = (First, Rest) ) -> dynamic(First), dynamic(Rest)
    ;   ( Predicates = Name/Arity ; Predicates = Name//Written, Arity is Written + 2 )
    ->  functor(Head, Name, Arity),
        catch('$make_dynamic'(Head), error(permission_error(_, _, _), _),
              '$unsupported'('making a static predicate dynamic'))
    ;   type_error(predicate_indicator, Predicates)
    ).

current_predicate(Indicator) :-
    (   Indicator = Name/_ -> true
    ;   ( Indicator = _:_ ; Indicator = _//_ ) -> '$unsupported'('current_predicate/1 with : or //')
    ;   type_error(predicate_indicator, Indicator)
    ),
    ( nonvar(Name), Name = _:_ -> '$unsupported'('a module prefix') ; true ),
    '$predicates'(Name, Indicators),
    member(Indicator, Indicators).

flag(Key, Old, Expression) :-
    '$flag'(Key, Old, _),
    ( atom(Expression) -> New = Expression ; New is Expression ),
    '$flag'(Key, _, New).

gensym(Prefix, Atom) :-
    atom_concat('gensym ', Prefix, Key),
    flag(Key, Old, Old + 1),
    Number is Old + 1,
    atom_concat(Prefix, Number, Atom).
