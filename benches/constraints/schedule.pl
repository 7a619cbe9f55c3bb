% The shortest schedule for six jobs that each visit five machines, found a hundred times.

:- use_module(library(clpfd)).

job(Ready, End, [], []) :- Ready #=< End.
job(Ready, End, [Machine-Duration|Steps], [task(Machine, Start, Duration)|Tasks]) :-
    Start #>= Ready,
    job(Start + Duration, End, Steps, Tasks).

machine(Tasks, Machine) :-
    include(runs_on(Machine), Tasks, Own),
    maplist(arg(2), Own, Starts),
    maplist(arg(3), Own, Durations),
    serialized(Starts, Durations).

runs_on(Machine, task(Machine, _, _)).

result(Ends) :- findall(End, (between(1, 100, _), shortest(End)), Ends).

shortest(End) :-
    Jobs = [
        [2-2, 5-9, 4-6, 3-5, 1-5],
        [4-4, 5-8, 2-2, 1-3, 3-4],
        [5-9, 1-8, 2-8, 4-8, 3-9],
        [2-9, 3-5, 1-6, 4-8, 5-6],
        [4-5, 5-7, 3-2, 2-6, 1-4],
        [3-6, 1-3, 5-3, 4-9, 2-9]
    ],
    End in 0..100,
    maplist(job(0, End), Jobs, Nested),
    append(Nested, Tasks),
    maplist(machine(Tasks), [1, 2, 3, 4, 5]),
    maplist(arg(2), Tasks, Starts),
    once(labeling([ff, min(End)], [End|Starts])).
