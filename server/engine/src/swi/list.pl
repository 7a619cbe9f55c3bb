% Prints the names that SWI-Prolog knows without an import, for names.txt:
%
%     swipl -g main,halt list.pl > names.txt
%
% A line starts with p for a built-in predicate, l for one of a library, or f for a function. A
% meta-predicate has its modes after a tab.

main :-
    findall(Kind-Name/Arity, named(Kind, Name, Arity), Names),
    setof(Line, Named^(member(Named, Names), line(Named, Line)), Lines),
    forall(member(Line, Lines), writeln(Line)).

named(Kind, Name, Arity) :-
    known(Kind, Name, Arity),
    atom(Name),
    \+ sub_atom(Name, 0, _, _, $).

known(p, Name, Arity) :- predicate_property(system:Head, defined), functor(Head, Name, Arity).
known(l, Name, Arity) :- '$in_library'(Name, Arity, _).
known(f, Name, Arity) :- current_arithmetic_function(Head), functor(Head, Name, Arity).

line(Kind-Name/Arity, Line) :-
    (   Kind \== f, modes(Name, Arity, Modes)
    ->  format(atom(Line), '~w ~w/~w\t~s', [Kind, Name, Arity, Modes])
    ;   format(atom(Line), '~w ~w/~w', [Kind, Name, Arity])
    ).

modes(Name, Arity, Modes) :-
    functor(Head, Name, Arity),
    catch(predicate_property(Head, meta_predicate(Declared)), _, fail),
    Declared =.. [_|Arguments],
    findall(Mode, (member(Argument, Arguments), sub_atom(Argument, 0, 1, _, Mode)), Modes).
