% Lambdas.

'>>'(Parameters, Body) :- '$lambda'(Parameters, Body, []).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).
'>>'(Parameters, Body, A, B, C, D, E, F) :- '$lambda'(Parameters, Body, [A, B, C, D, E, F]).

'$lambda'(Parameters, Body, Arguments) :-
    copy_term_nat(Parameters-Body, Copied-Goal),
    (   nonvar(Parameters), Parameters = Free/_
    ->  Copied = Free/List
    ;   List = Copied
    ),
    must_be(list, List),
    (   '$pass'(List, Arguments, Extra, Given)
    ->  List = Given,
        ( Extra == [] -> call(Goal) ; apply(Goal, Extra) )
    ;   domain_error(lambda_parameters, Copied>>Goal)
    ).

% Given has an argument for each parameter, and Extra has the others.
'$pass'([], Extra, Extra, []).
'$pass'([_|Parameters], [Argument|Arguments], Extra, [Argument|Given]) :-
    '$pass'(Parameters, Arguments, Extra, Given).
