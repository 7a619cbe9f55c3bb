% What call/1 turns control constructs into.

'$and'(First, Second) :- call(First), call(Second).

'$or'(First, Second) :- ( call(First) ; call(Second) ).

'$if'(Condition, Then, Else) :- ( call(Condition) -> call(Then) ; call(Else) ).

'$soft_if'(Condition, Then, Else) :- ( call(Condition) *-> call(Then) ; call(Else) ).

'$at'(Goal, _Start, _End) :- call(Goal).

not(Goal) :- \+ call(Goal).

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

forall(Generator, Test) :- \+ ( call(Generator), \+ call(Test) ).

repeat :- ( true ; repeat ).

% '$catch'/4 returns a second time, with Caught bound, when a ball matches.
catch(Goal, Catcher, Recovery) :-
    '$catch'(Catcher, Caught, Left, Height),
    (   var(Caught)
    ->  call(Goal),
        '$leave_catch'(Left, Height)
    ;   call(Recovery)
    ).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

% The body of an asserted clause, in which a cut goes back to Height.
'$run_body'(Body, Height) :- '$call_body'(Body, Height).

apply(Closure, Arguments) :- '$extend'(Closure, Arguments, Goal), call(Goal).

'$extend'(Closure, Arguments, Goal) :-
    must_be(callable, Closure),
    (   Closure = Module:Inner
    ->  '$extend'(Inner, Arguments, Own),
        Goal = Module:Own
    ;   Closure =.. Written,
        must_be(list, Arguments),
        append(Written, Arguments, Parts),
        Goal =.. Parts
    ).

time(Goal) :- call(Goal).

setup_call_cleanup(Setup, Goal, Cleanup) :- once(Setup), call_cleanup(Goal, Cleanup).

call_cleanup(Goal, Cleanup) :-
    must_be(callable, Cleanup),
    (   catch('$without_choices'(Goal), Ball, '$clean_up'(Cleanup, Ball))
    ->  ignore(Cleanup)
    ;   ignore(Cleanup),
        fail
    ).

'$clean_up'(Cleanup, Ball) :- ignore(Cleanup), throw(Ball).

'$without_choices'(Goal) :-
    '$height'(Before),
    call(Goal),
    '$height'(After),
    ( Before == After -> true ; '$unsupported'('a clean-up for a goal that leaves a choice') ).
