% The sieve of Eratosthenes in the database: assert and retract.

:- dynamic(candidate/1).
:- dynamic(found/1).

strike(Prime, Top) :-
    Last is Top // Prime,
    between(Prime, Last, Factor),
    Multiple is Prime * Factor,
    retract(candidate(Multiple)),
    fail.
strike(_, _).

count_one :- retract(found(Before)), !, After is Before + 1, assertz(found(After)).

sieve(Top) :- between(2, Top, N), assertz(candidate(N)), fail.
sieve(Top) :- between(2, Top, N), candidate(N), count_one, strike(N, Top), fail.
sieve(_).

result(Count) :- assertz(found(0)), sieve(300000), found(Count).
