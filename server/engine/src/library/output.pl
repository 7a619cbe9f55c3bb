% Writing, and where it goes.

writeln(Term) :- write(Term), nl.

write_canonical(Term) :- \+ \+ ( '$name_variables'(Term), '$write'(Term, '$tuple'(true, true, true, false)) ).

% Names the variables A, B, …, and _ for each that occurs once.
'$name_variables'(Term) :-
    term_variables(Term, Variables),
    '$variable_uses'([Term], Uses),
    msort(Uses, Sorted),
    clumped(Sorted, Counts),
    maplist('$name_singleton', Counts),
    numbervars(Variables).

'$variable_uses'([], []).
'$variable_uses'([Term|Terms], Uses) :-
    (   var(Term) -> Uses = [Term|Rest], '$variable_uses'(Terms, Rest)
    ;   ground(Term) -> '$variable_uses'(Terms, Uses)
    ;   Term =.. [_|Arguments], append(Arguments, Terms, Pending), '$variable_uses'(Pending, Uses)
    ).

'$name_singleton'(Variable-Count) :- ( Count =:= 1 -> '$variable_name'('_', Variable) ; true ).

write_term(Term, Options) :-
    must_be(list, Options),
    (   member(Option, Options), '$is_other_option'(Option)
    ->  '$unsupported'('this option of write_term/2')
    ;   true
    ),
    maplist('$is_on'(Options), [quoted(true), numbervars(true), ignore_ops(true), spacing(next_argument)], Flags),
    Style =.. ['$tuple'|Flags],
    '$write'(Term, Style).

'$is_other_option'(Option) :-
    must_be(nonvar, Option),
    \+ memberchk(Option, [quoted(_), numbervars(_), ignore_ops(_), spacing(_), portray(_), cycles(_), max_depth(0)]).

'$is_on'(Options, Option, Flag) :- ( memberchk(Option, Options) -> Flag = true ; Flag = false ).

portray_clause(Clause) :-
    \+ \+ ( '$name_variables'(Clause),
            (   Clause = (Head :- true) -> '$portray'(Head)
            ;   Clause = (Head :- Body) -> '$portray'(Head), write(' :-'), '$portray_goals'(Body)
            ;   '$portray'(Clause)
            ),
            write('.\n')
          ).

'$portray_goals'(Body) :-
    (   Body = (First, Rest) -> '$portray_goals'(First), write(','), '$portray_goals'(Rest)
    ;   write('\n    '),
        (   memberchk(Body, [(_ ; _), (_ -> _), (_ *-> _)])
        ->  write('('), '$portray'(Body), write(')')
        ;   '$portray'(Body)
        )
    ).

'$portray'(Term) :- '$write'(Term, '$tuple'(true, true, false, true)).

put_char(Character) :- '$character'(Character, Code), '$format'('~c', [Code]).

put_code(Code) :- put_char(Code).

tab(Expression) :- Count is Expression, must_be(integer, Count), Spaces is max(0, Count), '$format'('~*c', [Spaces, 32]).

format(Format) :- format(Format, []).

format(Format, Arguments) :-
    '$format_goals'(Format, Arguments, Plain, Goals),
    '$run_format_goals'(Goals),
    '$format'(Format, Plain).

'$run_format_goals'([]).
'$run_format_goals'([Goal-Text|Goals]) :- with_output_to(string(Text), '$ignore'(Goal)), '$run_format_goals'(Goals).

'$ignore'(Goal) :- \+ \+ ignore(Goal).

format(Sink, Format, Arguments) :- with_output_to(Sink, '$formatted'(Format, Arguments)).

'$formatted'(Format, Arguments) :- format(Format, Arguments).

with_output_to(Sink, Goal) :-
    (   \+ compound(Sink)
    ->  '$on_stream'(Sink, Goal)
    ;   '$sink'(Sink, Form, Result, Tail)
    ->  '$redirected'(true, Goal, Text),
        '$as_text'(Form, Text, Written),
        ( Tail == [] -> Result = Written ; append(Written, Tail, Result) )
    ;   type_error(output, Sink)
    ).

'$sink'(atom(Atom), atom, Atom, []).
'$sink'(string(String), string, String, []).
'$sink'(codes(Codes), codes, Codes, []).
'$sink'(codes(Codes, Tail), codes, Codes, Tail).
'$sink'(chars(Chars), chars, Chars, []).
'$sink'(chars(Chars, Tail), chars, Chars, Tail).

% Runs Goal once, with its output captured as Text, or else sent to the user.
'$redirected'(IsCaptured, Goal, Text) :-
    '$redirect'(IsCaptured),
    (   catch(Goal, Ball, '$abandon_redirection'(Ball))
    ->  '$end_redirection'(Text)
    ;   '$end_redirection'(_),
        fail
    ).

'$abandon_redirection'(Ball) :- '$end_redirection'(_), throw(Ball).

'$on_stream'(Stream, Goal) :-
    (   Stream == current_output -> once(Goal)
    ;   ( Stream == user_output ; Stream == user_error ) -> '$redirected'(false, Goal, _)
    ;   var(Stream) -> instantiation_error(Stream)
    ;   atom(Stream) -> existence_error(stream, Stream)
    ;   domain_error(stream_or_alias, Stream)
    ).

current_output(current_output).

write(Stream, Term) :- '$on_stream'(Stream, '$formatted'('~w', [Term])).

writeq(Stream, Term) :- '$on_stream'(Stream, '$formatted'('~q', [Term])).

writeln(Stream, Term) :- '$on_stream'(Stream, '$formatted'('~w~n', [Term])).

write_term(Stream, Term, Options) :- '$on_stream'(Stream, '$write_term'(Term, Options)).

'$write_term'(Term, Options) :- write_term(Term, Options).

put_char(Stream, Character) :- '$character'(Character, Code), '$on_stream'(Stream, '$formatted'('~c', [Code])).

put_code(Stream, Code) :- put_char(Stream, Code).

print(Stream, Term) :- writeq(Stream, Term).

write_canonical(Stream, Term) :- '$on_stream'(Stream, '$write_canonical'(Term)).

'$write_canonical'(Term) :- write_canonical(Term).

tab(Stream, Count) :- '$on_stream'(Stream, '$tab'(Count)).

'$tab'(Count) :- tab(Count).

nl(Stream) :- write(Stream, '\n').

flush_output.

flush_output(Stream) :- write(Stream, '').
