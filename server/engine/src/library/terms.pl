% Integers and terms.

between(Low, High, Value) :-
    ( integer(Low) -> true ; '$reject'(integer, Low) ),
    (   integer(High) -> Top = High
    ;   ( High == inf ; High == infinite ) -> Top is inf
    ;   '$reject'(integer, High)
    ),
    (   var(Value) -> Low =< Top, '$count_up'(Low, Top, Value)
    ;   integer(Value) -> Low =< Value, Value =< Top
    ;   '$reject'(integer, Value)
    ).

'$count_up'(Here, Top, Value) :-
    (   Here =:= Top
    ->  Value = Here
    ;   (   Value = Here
        ;   Next is Here + 1,
            '$count_up'(Next, Top, Value)
        )
    ).

arg(Position, Term, Argument) :-
    ( compound(Term) -> true ; '$reject'(compound, Term) ),
    (   var(Position)
    ->  functor(Term, _, Arity),
        between(1, Arity, Position)
    ;   true
    ),
    '$arg'(Position, Term, Argument).

succ(Number, Next) :-
    (   nonvar(Number)
    ->  '$natural'(Number), ( var(Next) -> true ; '$natural'(Next) ), Next is Number + 1
    ;   '$natural'(Next), Next > 0, Number is Next - 1
    ).

'$natural'(Number) :-
    (   integer(Number), Number >= 0 -> true
    ;   integer(Number) -> domain_error(not_less_than_zero, Number)
    ;   '$reject'(integer, Number)
    ).

plus(Left, Right, Sum) :-
    '$optional_number'(Left),
    '$optional_number'(Right),
    '$optional_number'(Sum),
    (   var(Left) -> Left is Sum - Right
    ;   var(Right) -> Right is Sum - Left
    ;   Sum is Left + Right
    ).

'$optional_number'(Term) :- ( var(Term) -> true ; number(Term) -> true ; type_error(integer, Term) ).

divmod(Dividend, Divisor, Quotient, Remainder) :-
    Quotient is Dividend div Divisor,
    Remainder is Dividend mod Divisor.

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before),
            General = Specific,
            term_variables(Before, After),
            Before == After
          ).

duplicate_term(Term, Copy) :- copy_term(Term, Copy).

compound_name_arguments(Term, Name, Arguments) :-
    (   compound(Term) -> Term =.. [Name|Arguments]
    ;   var(Term) -> '$compound'(Name, Arguments, Term)
    ;   type_error(compound, Term)
    ).

compound_name_arity(Term, Name, Arity) :-
    (   compound(Term) -> functor(Term, Name, Arity)
    ;   var(Term) -> must_be(integer, Arity), length(Arguments, Arity), '$compound'(Name, Arguments, Term)
    ;   type_error(compound, Term)
    ).

numbervars(Term) :- numbervars(Term, 0, _).

numbervars(Term, Start, End) :-
    ( integer(Start) -> true ; '$reject'(integer, Start) ),
    term_variables(Term, Variables),
    '$number_variables'(Variables, Start, End).

'$number_variables'([], End, End).
'$number_variables'([Variable|Variables], Number, End) :-
    '$variable_name'(Number, Variable),
    Next is Number + 1,
    '$number_variables'(Variables, Next, End).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

term_variables(Term, Variables, Tail) :- term_variables(Term, Found), append(Found, Tail, Variables).

current_op(Priority, Type, Name) :-
    ( var(Name) -> '$unsupported'('current_op/3 without a name') ; must_be(atom, Name) ),
    '$operators'(Name, Definitions),
    member(Priority-Type, Definitions).
