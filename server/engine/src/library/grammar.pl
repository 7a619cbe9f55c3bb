% Grammar bodies that are terms; program/translation.rs translates those of the file.

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    ( var(Body) -> instantiation_error(Body) ; true ),
    '$input'(List),
    '$input'(Rest),
    '$translate'(Body, List, Rest, Goal),
    call(Goal).

'$input'(List) :- ( ( var(List) ; List == [] ; List = [_|_] ) -> true ; type_error(list, List) ).

'$phrase'(Body, List, Rest) :- phrase(Body, List, Rest).

'$same'(Term, Term).

'$terminals'(List, From, To) :- append(List, To, From).

'$translate'(Body, From, To, Goal) :-
    (   var(Body) -> Goal = '$phrase'(Body, From, To)
    ;   '$translate_control'(Body, From, To, Control) -> Goal = Control
    ;   string(Body) -> string_codes(Body, Codes), '$translate'(Codes, From, To, Goal)
    ;   ( Body == [] ; Body = [_|_] )
    ->  must_be(list_or_partial_list, Body), Goal = '$terminals'(Body, From, To)
    ;   Body = Module:Inner
    ->  ( var(Inner) -> instantiation_error(Inner) ; true ),
        '$translate'(Inner, From, To, Own),
        Goal = Module:Own
    ;   callable(Body) -> Goal = '$call_nonterminal'(Body, From, To)
    ;   type_error(callable, Body)
    ).

'$call_nonterminal'(Nonterminal, From, To) :- call(Nonterminal, From, To).

'$translate_control'((A, B), From, To, (GoalA, GoalB)) :-
    '$translate'(A, From, Middle, GoalA),
    '$translate'(B, Middle, To, GoalB).
'$translate_control'((A -> B), From, To, (GoalA -> GoalB)) :- '$translate'((A, B), From, To, (GoalA, GoalB)).
'$translate_control'((A *-> B), From, To, (GoalA *-> GoalB)) :- '$translate'((A, B), From, To, (GoalA, GoalB)).
'$translate_control'((A ; B), From, To, (GoalA ; GoalB)) :-
    '$translate'(A, From, To, GoalA),
    '$translate'(B, From, To, GoalB).
'$translate_control'('|'(A, B), From, To, Goal) :- '$translate'((A ; B), From, To, Goal).
'$translate_control'(\+ A, From, To, (\+ Goal, '$same'(From, To))) :- '$translate'(A, From, _, Goal).
'$translate_control'({Goal}, From, To, (Goal, '$same'(From, To))).
'$translate_control'({}, From, To, '$same'(From, To)).
'$translate_control'(!, From, To, (!, '$same'(From, To))).
