% Nonterminals for lists of character codes.

eos([], []).

eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).

remainder(Rest, Rest, []).

string(Codes, Input, Rest) :- append(Codes, Rest, Input).

string_without(End, Codes) --> { string(End) -> string_codes(End, Ends) ; Ends = End }, '$until'(Ends, Codes).

'$until'(Ends, Codes) -->
    ( { Codes = [Code|Rest] }, [Code], { \+ memberchk(Code, Ends) } -> '$until'(Ends, Rest) ; { Codes = [] } ).

% One code of a class, and the longest run of them.
'$one'(Class, Code) --> [Code], { code_type(Code, Class) }.

'$many'(Class, Codes) -->
    ( { Codes = [Code|Rest] }, '$one'(Class, Code) -> '$many'(Class, Rest) ; { Codes = [] } ).

% Layout is only read: none is generated.
'$layout'(Class) --> [Code], { nonvar(Code), code_type(Code, Class) }.

blank --> '$layout'(space).

blanks --> ( blank -> blanks ; [] ).

blanks_to_nl --> ( "\n" -> [] ; blank -> blanks_to_nl ; eos ).

white --> '$layout'(white).

whites --> ( white -> whites ; [] ).

nonblank(Code) --> '$one'(graph, Code).

nonblanks(Codes) --> '$many'(graph, Codes).

alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, alpha), '$class'(to_upper, Code, Lower)
    }.

digit(Code) --> '$one'(digit, Code).

digits(Codes) --> '$many'(digit, Codes).

integer(Integer) -->
    (   { integer(Integer) }
    ->  atom(Integer)
    ;   '$signed_digits'(Codes, []), { number_codes(Integer, Codes) }
    ).

float(Float) --> ( { float(Float) } -> atom(Float) ; number(Float), { float(Float) } ).

number(Number) -->
    (   { nonvar(Number) }
    ->  atom(Number)
    ;   '$signed_digits'(Codes, Fraction),
        ( ".", '$some_digits'(Digits, Exponent) -> { Fraction = [0'.|Digits] } ; { Fraction = Exponent } ),
        ( ( "e" ; "E" ), '$signed_digits'(Power, []) -> { Exponent = [0'e|Power] } ; { Exponent = [] } ),
        { number_codes(Number, Codes) }
    ).

'$signed_digits'(Codes, Tail) -->
    ( "-" -> { Codes = [0'-|Digits] } ; "+" -> { Codes = Digits } ; { Codes = Digits } ),
    '$some_digits'(Digits, Tail).

'$some_digits'([First|Codes], Tail) --> digit(First), digits(Rest), { append(Rest, Tail, Codes) }.

xdigit(Weight) --> '$one'(xdigit(Weight), _).

xdigits(Weights) --> ( xdigit(Weight) -> { Weights = [Weight|Rest] }, xdigits(Rest) ; { Weights = [] } ).

xinteger(Integer, Input, Rest) :-
    (   integer(Integer)
    ->  format(codes(Input, Rest), '~16r', [Integer])
    ;   xdigits([First|Weights], Input, Rest), foldl('$add_hex_digit', Weights, First, Integer)
    ).

'$add_hex_digit'(Weight, Before, After) :- After is 16 * Before + Weight.

atom(Atom, Input, Rest) :- must_be(nonvar, Atom), format(codes(Input, Rest), '~w', [Atom]).

prolog_var_name(Name) -->
    '$one'(prolog_var_start, First),
    !,
    '$many'(csym, Rest),
    { atom_codes(Name, [First|Rest]) }.
