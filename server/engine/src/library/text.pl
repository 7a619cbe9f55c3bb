% Text, where a predicate has many answers or many modes.

atom_concat(Front, Back, Whole) :- '$join'(atom, Front, Back, Whole).

string_concat(Front, Back, Whole) :- '$join'(string, Front, Back, Whole).

'$join'(Form, Front, Back, Whole) :-
    (   nonvar(Front), nonvar(Back) -> '$concat'(Form, Front, Back, Whole)
    ;   nonvar(Back) -> '$part'(Form, Whole, Length, _, 0, Back), '$slice'(Form, Whole, 0-Length, Front)
    ;   '$part'(Form, Whole, 0, Length, After, Front), '$slice'(Form, Whole, Length-After, Back)
    ).

sub_atom(Whole, Before, Length, After, Part) :- '$part'(atom, Whole, Before, Length, After, Part).

sub_string(Whole, Before, Length, After, Part) :- '$part'(string, Whole, Before, Length, After, Part).

'$part'(Form, Whole, Before, Length, After, Part) :-
    '$size'(Form, Whole, Total),
    ( nonvar(Part) -> '$size'(Form, Part, Size), ( var(Length) -> Length = Size ; true ) ; Size = Length ),
    '$lengths'(Total, Before, Length, After),
    Size == Length,
    (   nonvar(Before), nonvar(Length)
    ->  '$slice'(Form, Whole, Before-Length, Part)
    ;   nonvar(Part)
    ->  '$occurrences'(Whole, Part, Starts),
        member(Before, Starts),
        After is Total - Before - Length
    ;   '$each_length'(Before, Total),
        '$lengths'(Total, Before, Length, After),
        Rest is Total - Before,
        '$each_length'(Length, Rest),
        After is Rest - Length,
        '$slice'(Form, Whole, Before-Length, Part)
    ).

'$each_length'(Length, Most) :- ( var(Length) -> '$count_up'(0, Most, Length) ; true ).

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

atomics_to_string(Parts, String) :- atomic_list_concat(Parts, '', Atom), atom_string(Atom, String).

string_lines(String, Lines) :-
    (   var(String)
    ->  append(Lines, [''], Ended), atomic_list_concat(Ended, '\n', Atom), atom_string(Atom, String)
    ;   split_string(String, "\n", "\r", Parts),
        ( append(Front, [""], Parts) -> Lines = Front ; Lines = Parts )
    ).

normalize_space(Sink, Text) :-
    split_string(Text, " \t\n\r\v\f", " \t\n\r\v\f", Words),
    atomic_list_concat(Words, ' ', Atom),
    format(Sink, '~w', [Atom]).

term_to_atom(Term, Atom) :- '$term_text'(Term, Atom, atom(Atom)).

term_string(Term, String) :- '$term_text'(Term, String, string(String)).

'$term_text'(Term, Text, Sink) :-
    ( var(Text) -> with_output_to(Sink, '$write'(Term, '$tuple'(true, true, false, false))) ; '$read'(Text, Term, _) ).

atom_to_term(Text, Term, Bindings) :- '$read'(Text, Term, Bindings).

read_term_from_atom(Text, Term, Options) :-
    '$read'(Text, Term, Bindings),
    ( ( Options == [] ; Options = [variable_names(Bindings)] ) -> true ; '$unsupported'('this option of reading') ).

char_type(Character, Class) :- '$classify'(char, Character, Class).

code_type(Code, Class) :- '$classify'(code, Code, Class).

'$classify'(Form, Character, Class) :-
    (   var(Class), var(Character) -> instantiation_error(Class)
    ;   \+ '$class_shape'(Class, _, _) -> type_error(char_type, Class)
    ;   true
    ),
    '$class_shape'(Class, Name, Value),
    (   Value = character(Given), nonvar(Given), '$conversion'(Name, Inverse)
    ->  '$character'(Given, Other),
        (   '$class'(Inverse, Other, Code), '$character_as'(Form, Code, Character)
        ->  true
        ;   '$in_class'(Form, Character, Name, Value)
        )
    ;   '$in_class'(Form, Character, Name, Value)
    ).

'$conversion'(to_lower, to_upper).
'$conversion'(to_upper, to_lower).

'$in_class'(Form, Character, Name, Value) :-
    (   nonvar(Character) -> '$character'(Character, Code)
    ;   Value = character(Given), nonvar(Given)
    ->  '$character'(Given, Other), '$cases'(Other, Codes), member(Code, Codes)
    ;   Value = weight(_) -> between(0, 127, Code)
    ;   ( between(0, 0xD7FF, Code) ; between(0xE000, 0x10FFFF, Code) )
    ),
    '$class'(Name, Code, Found),
    (   Value = weight(Weight) -> Weight = Found
    ;   Value = character(Related) -> '$character_as'(Form, Found, Related)
    ;   true
    ),
    '$character_as'(Form, Code, Character).

'$cases'(Code, Codes) :- '$class'(to_lower, Code, Lower), '$class'(to_upper, Code, Upper), sort([Lower, Upper], Codes).

'$character_as'(Form, Code, Character) :-
    (   nonvar(Character) -> '$character'(Character, Code)
    ;   Form == code -> Character = Code
    ;   char_code(Character, Code)
    ).

% A class, its name for '$class'/3, and what its argument is.
'$class_shape'(alnum, alnum, none).
'$class_shape'(alpha, alpha, none).
'$class_shape'(csym, csym, none).
'$class_shape'(csymf, csymf, none).
'$class_shape'(prolog_var_start, prolog_var_start, none).
'$class_shape'(prolog_atom_start, prolog_atom_start, none).
'$class_shape'(prolog_identifier_continue, prolog_identifier_continue, none).
'$class_shape'(prolog_symbol, prolog_symbol, none).
'$class_shape'(ascii, ascii, none).
'$class_shape'(white, white, none).
'$class_shape'(cntrl, cntrl, none).
'$class_shape'(digit, digit, none).
'$class_shape'(space, space, none).
'$class_shape'(print, print, none).
'$class_shape'(graph, graph, none).
'$class_shape'(lower, lower, none).
'$class_shape'(upper, upper, none).
'$class_shape'(punct, punct, none).
'$class_shape'(end_of_file, end_of_file, none).
'$class_shape'(end_of_line, end_of_line, none).
'$class_shape'(newline, newline, none).
'$class_shape'(period, period, none).
'$class_shape'(quote, quote, none).
'$class_shape'(paren, paren, none).
'$class_shape'(digit(Weight), digit, weight(Weight)).
'$class_shape'(xdigit(Weight), xdigit, weight(Weight)).
'$class_shape'(upper(Other), upper, character(Other)).
'$class_shape'(lower(Other), lower, character(Other)).
'$class_shape'(to_lower(Other), to_lower, character(Other)).
'$class_shape'(to_upper(Other), to_upper, character(Other)).
