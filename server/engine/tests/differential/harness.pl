% What both systems run: outcome/2, and the predicates that the cases use.

:- use_module(library(clpfd)).

% Text shows the first answers of Case, or its error, and what it wrote.
outcome(Case, Text) :-
    atom_to_term(Case, Goal, Bindings),
    exclude(is_hidden, Bindings, Shown),
    with_output_to(string(Output), catch(findall(Shown, limit(8, Goal), Found), Ball, caught(Ball, Found))),
    copy_term_nat(Found, Result),
    numbervars(Result, 0, _),
    (   Output == ""
    ->  format(string(Text), "~q", [Result])
    ;   format(string(Text), "~q writes ~q", [Result, Output])
    ).

is_hidden(Name = _) :- sub_atom(Name, 0, 1, _, '_').

caught(Ball, Result) :- ( Ball = error(Formal, _) -> Result = Formal ; Result = thrown(Ball) ).

:- dynamic fact/1, pair/2, empty/1, step/1.

fact(1).
fact(2).
fact(3).

pair(a, 1).
pair(_, 2).
pair(b, 3).

step(X) :- fact(X), X > 1.

age(ann, 11).
age(bob, 7).
age(cy, 11).
age(di, 5).

likes(ann, tea, 2).
likes(bob, tea, 1).
likes(ann, jam, 4).

small(X) :- X < 3.
double(X, Y) :- Y is 2 * X.
add(X, Y, Z) :- Z is X + Y.
add(X, Y, Z, Sum) :- Sum is X + Y + Z.
add(W, X, Y, Z, Sum) :- Sum is W + X + Y + Z.
by_length(Order, X, Y) :- atom_length(X, A), atom_length(Y, B), compare(Order, A, B).

greeting --> [hello], who.
who --> [world].
who --> [prolog].
letters([]) --> [].
letters([X|Xs]) --> [X], letters(Xs).
abc --> "ab", `c`.
peek(X), [X] --> [X].
committed(X) --> [X], !, [b].
committed(none) --> [].
not_a --> \+ [a], [_].
branch(X) --> ( [a] -> { X = 1 } ; [b], { X = 2 } | { X = 3 } ).
twice(Body) --> Body, Body.
called(X) --> call(letters, X), {}.
clash(S0, S) --> [S0], [S].

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.
sign_of(X, S), X > 0 => S = plus.
sign_of(0, S) => ( S = zero ; S = nought ).
same(X, X) => true.
same(_, _) => fail.

attr_unify_hook(Values, Other) :-
    (   get_attr(Other, user, Others)
    ->  intersection(Values, Others, Both),
        put_attr(Other, user, Both)
    ;   memberchk(Other, Values)
    ).
attribute_goals(X) --> { get_attr(X, user, Values) }, [member(X, Values)].
