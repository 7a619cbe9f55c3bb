% Strings of several lines, and templates.

indent_lines(Prefix, In, Out) :- indent_lines('$has_text', Prefix, In, Out).

indent_lines(Filter, Prefix, In, Out) :-
    split_string(In, "\n", "", Lines),
    maplist('$indent_line'(Filter, Prefix), Lines, Indented),
    '$join_lines'(Indented, Out).

'$indent_line'(Filter, Prefix, Line, Indented) :-
    ( call(Filter, Line) -> string_concat(Prefix, Line, Indented) ; Indented = Line ).

'$has_text'(Line) :- \+ split_string(Line, "", " \t", [""]).

'$join_lines'(Lines, String) :- atomic_list_concat(Lines, '\n', Atom), atom_string(Atom, String).

dedent_lines(In, Out, Options) :-
    ( memberchk(chars(Blanks), Options) -> true ; Blanks = " \t" ),
    ( memberchk(tab(Tab), Options) -> true ; Tab = 8 ),
    string_chars(Blanks, Margin),
    split_string(In, "\n", "", Lines),
    maplist('$margin'(Margin, Tab), Lines, Measured),
    convlist('$width_of_text', Measured, Widths),
    ( min_list(Widths, Least) -> true ; Least = 0 ),
    maplist('$dedent_line'(Margin, Tab, Least), Lines, Dedented),
    '$join_lines'(Dedented, Out).

'$width_of_text'(Width-[_|_], Width).

'$margin'(Margin, Tab, Line, Width-Text) :-
    string_chars(Line, Chars),
    '$skip_margin'(Chars, Margin, Tab, inf, 0, Width, Text).

'$dedent_line'(Margin, Tab, Width, Line, Dedented) :-
    string_chars(Line, Chars),
    '$skip_margin'(Chars, Margin, Tab, Width, 0, _, Text),
    string_chars(Dedented, Text).

% Passes over the margin, up to the column Most.
'$skip_margin'(Chars, Margin, Tab, Most, Column, Width, Text) :-
    (   Column < Most, Chars = [Char|Rest], memberchk(Char, Margin)
    ->  ( Char == '\t' -> Next is (Column // Tab + 1) * Tab ; Next is Column + 1 ),
        '$skip_margin'(Rest, Margin, Tab, Most, Next, Width, Text)
    ;   Width = Column, Text = Chars
    ).

interpolate_string(Template, String, Values, _Options) :-
    string_chars(Template, Chars),
    with_output_to(string(String), '$interpolate'(Chars, Values)).

'$interpolate'([], _).
'$interpolate'([Char|Chars], Values) :-
    (   Char == '{', '$template_variable'(Chars, Name, Rest)
    ->  ( memberchk(Name = Value, Values) -> write(Value) ; existence_error(template_var, Name) )
    ;   write(Char), Rest = Chars
    ),
    '$interpolate'(Rest, Values).

'$template_variable'([First|Chars], Name, Rest) :-
    ( First == '_' ; char_type(First, upper) ),
    '$word'(Chars, Others, ['}'|Rest]),
    atom_chars(Name, [First|Others]).

'$word'(Chars, Word, Rest) :-
    (   Chars = [Char|More], char_type(Char, csym)
    ->  Word = [Char|Others], '$word'(More, Others, Rest)
    ;   Word = [], Rest = Chars
    ).
