% Runs one plunit test, after some earlier ones, and yields what came of it.
% `plunit/report.rs` puts that in words. A test is test(Options, Body).

'$test'(_, run(Unit, Earlier, Test)) :-
    '$test_caught'('$test_prepared'(Unit, '$test_after'(Earlier, Test, Own), Own, Result), Result),
    '$yield'(Result).

'$test_after'([], Test, Result) :- '$test_instances'(Test, Result).
'$test_after'([First|Rest], Test, Result) :-
    '$test_caught'('$test_instances'(First, Ignored), Ignored),
    '$test_after'(Rest, Test, Result).

'$test_instances'(test(Options, Body), Result) :-
    Instance = '$test_prepared'(Options, '$test_body'(Options, Body, Own), Own, One),
    (   memberchk(forall(Generator), Options)
    ->  (   call(Generator), '$test_caught'(Instance, One), One \== passed, One \== skipped
        ->  Result = instance(Generator, One)
        ;   Result = passed
        )
    ;   '$test_caught'(Instance, One),
        Result = One
    ).

% Runs Goal, whose result is Own, between the set-up and the clean-up.
'$test_prepared'(Options, Goal, Own, Result) :-
    (   '$test_step'(condition(_), Options)
    ->  (   '$test_step'(setup(_), Options)
        ->  '$test_caught'(Goal, Own),
            Result = Own,
            ( '$test_caught'('$test_step'(cleanup(_), Options), _) -> true ; true )
        ;   Result = no_setup
        )
    ;   Result = skipped
    ).

'$test_step'(Option, Options) :-
    ( memberchk(Option, Options) -> arg(1, Option, Goal), call(Goal) ; true ).

'$test_caught'(Goal, Result) :- catch(Goal, Ball, '$test_raised'(Ball, Result)), !.

'$test_raised'(Ball, raised(Ball)).

'$test_body'(Options, Body, Result) :-
    (   member(Option, Options), '$test_ball'(Option, Expected)
    ->  '$test_caught'('$test_outcome'(Body, Outcome), Outcome),
        (   Outcome = raised(Ball), subsumes_term(Expected, Ball)
        ->  Result = passed
        ;   Result = not_raised(Expected, Outcome)
        )
    ;   ( memberchk(fail, Options) ; memberchk(false, Options) )
    ->  ( '$concluded'(Body) -> Result = succeeded ; Result = passed )
    ;   ( memberchk(all(Check), Options), Kind = all ; memberchk(set(Check), Options), Kind = set )
    ->  Check =.. [Comparison, Template, Listed],
        findall(Template, '$concluded'(Body), Answers),
        '$test_arranged'(Kind, Answers, Found),
        '$test_arranged'(Kind, Listed, Wanted),
        ( maplist(Comparison, Found, Wanted) -> Result = passed ; Result = untrue(Found == Wanted) )
    ;   '$concluded'(Body)
    ->  '$test_checks'(Options, Result)
    ;   Result = failed
    ).

'$test_ball'(throws(Ball), Ball).
'$test_ball'(exception(Ball), Ball).
'$test_ball'(error(Formal), error(Formal, _)).
'$test_ball'(error(Formal, Context), error(Formal, Context)).

'$test_outcome'(Body, Outcome) :- ( '$concluded'(Body) -> Outcome = succeeded ; Outcome = failed ).

'$test_arranged'(all, List, List).
'$test_arranged'(set, List, Set) :- sort(List, Set).

'$test_checks'([], passed).
'$test_checks'([Option|Options], Result) :-
    (   '$test_check'(Option, Check)
    ->  ( call(Check) -> '$test_checks'(Options, Result) ; Result = untrue(Check) )
    ;   '$test_checks'(Options, Result)
    ).

'$test_check'(true(Check), Check).
'$test_check'(Found = Wanted, Found = Wanted).
'$test_check'(Found == Wanted, Found == Wanted).
'$test_check'(Found =:= Wanted, Found =:= Wanted).
'$test_check'(Found =@= Wanted, Found =@= Wanted).
