% Prints the names that SWI-Prolog knows without an import, for names.txt:
%
%     swipl -g main,halt list.pl > names.txt

main :-
    forall(setof(Line, line(Line), Lines), forall(member(Line, Lines), writeln(Line))).

line(Line) :-
    known(Kind, Name, Arity),
    atom(Name),
    \+ sub_atom(Name, 0, _, _, $),
    format(atom(Line), '~w ~w/~w', [Kind, Name, Arity]).

known(p, Name, Arity) :- predicate_property(system:Head, defined), functor(Head, Name, Arity).
known(p, Name, Arity) :- '$in_library'(Name, Arity, _).
known(f, Name, Arity) :- current_arithmetic_function(Head), functor(Head, Name, Arity).
