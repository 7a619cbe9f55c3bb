% Raising errors, and checking types.

type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).

domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).

existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).

permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).

instantiation_error(_) :- throw(error(instantiation_error, _)).

uninstantiation_error(Term) :- throw(error(uninstantiation_error(Term), _)).

representation_error(What) :- throw(error(representation_error(What), _)).

resource_error(What) :- throw(error(resource_error(What), _)).

assertion(Goal) :-
    ( \+ \+ catch(Goal, _, '$fail') -> true ; throw(error(assertion_error(fail, user:Goal), _)) ).

'$fail' :- fail.

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; '$mistyped'(Type, Term) ).

'$mistyped'(Type, Term) :-
    (   Type == var -> uninstantiation_error(Term)
    ;   ( var(Term) ; Type == ground ) -> instantiation_error(Term)
    ;   ( Type = list ; Type = list(_) ), '$is_open_list'(Term)
    ->  instantiation_error(Term)
    ;   Type == chars -> '$mistyped'(list(char), Term)
    ;   Type == codes -> '$mistyped'(list(code), Term)
    ;   Type = list(Inner), is_list(Term) -> member(Element, Term), must_be(Inner, Element), fail
    ;   Type == list_or_partial_list -> type_error(list, Term)
    ;   type_error(Type, Term)
    ).

'$is_open_list'(List) :- ( var(List) -> true ; List = [_|Tail], '$is_open_list'(Tail) ).

is_of_type(Type, Term) :-
    (   var(Type) -> instantiation_error(Type)
    ;   '$has_type'(Type, Term, Holds) -> Holds == true
    ;   '$unsupported'('a type that must_be/2 does not know')
    ).

% It fails only for an unknown type.
'$has_type'(any, _, true).
'$has_type'(var, X, Holds) :- ( var(X) -> Holds = true ; true ).
'$has_type'(nonvar, X, Holds) :- ( nonvar(X) -> Holds = true ; true ).
'$has_type'(ground, X, Holds) :- ( ground(X) -> Holds = true ; true ).
'$has_type'(atom, X, Holds) :- ( atom(X) -> Holds = true ; true ).
'$has_type'(atomic, X, Holds) :- ( atomic(X) -> Holds = true ; true ).
'$has_type'(callable, X, Holds) :- ( callable(X) -> Holds = true ; true ).
'$has_type'(compound, X, Holds) :- ( compound(X) -> Holds = true ; true ).
'$has_type'(string, X, Holds) :- ( string(X) -> Holds = true ; true ).
'$has_type'(number, X, Holds) :- ( number(X) -> Holds = true ; true ).
'$has_type'(float, X, Holds) :- ( float(X) -> Holds = true ; true ).
'$has_type'(integer, X, Holds) :- ( integer(X) -> Holds = true ; true ).
'$has_type'(rational, X, Holds) :- ( rational(X) -> Holds = true ; true ).
'$has_type'(nonneg, X, Holds) :- ( integer(X), X >= 0 -> Holds = true ; true ).
'$has_type'(positive_integer, X, Holds) :- ( integer(X), X > 0 -> Holds = true ; true ).
'$has_type'(negative_integer, X, Holds) :- ( integer(X), X < 0 -> Holds = true ; true ).
'$has_type'(between(Low, High), X, Holds) :- ( '$is_between'(Low, High, X) -> Holds = true ; true ).
'$has_type'(boolean, X, Holds) :- ( ( X == true ; X == false ) -> Holds = true ; true ).
'$has_type'(oneof(Terms), X, Holds) :- ( nonvar(X), \+ \+ memberchk(X, Terms) -> Holds = true ; true ).
'$has_type'(pair, X, Holds) :- ( nonvar(X), X = _-_ -> Holds = true ; true ).
'$has_type'(char, X, Holds) :- ( atom(X), atom_length(X, 1) -> Holds = true ; true ).
'$has_type'(code, X, Holds) :- ( '$is_between'(0, 0x10FFFF, X) -> Holds = true ; true ).
'$has_type'(chars, X, Holds) :- ( '$is_list_of'(char, X) -> Holds = true ; true ).
'$has_type'(codes, X, Holds) :- ( '$is_list_of'(code, X) -> Holds = true ; true ).
'$has_type'(text, X, Holds) :- ( '$is_text'(X) -> Holds = true ; true ).
'$has_type'(list, X, Holds) :- ( is_list(X) -> Holds = true ; true ).
'$has_type'(list(Type), X, Holds) :- ( '$is_list_of'(Type, X) -> Holds = true ; true ).
'$has_type'(list_or_partial_list, X, Holds) :- ( ( is_list(X) ; '$is_open_list'(X) ) -> Holds = true ; true ).

'$is_between'(Low, High, X) :-
    ( integer(Low), \+ float(High) -> integer(X) ; number(X) ),
    Low =< X,
    ( High == infinite -> true ; X =< High ).

'$is_text'(X) :- ( atom(X) ; string(X) ; '$is_list_of'(char, X) ; '$is_list_of'(code, X) ), !.

'$is_list_of'(Type, List) :- is_list(List), \+ ( member(X, List), \+ is_of_type(Type, X) ).
