% Closures over lists.

maplist(Goal, As) :- '$maplist'(As, Goal).

'$maplist'([], _).
'$maplist'([A|As], Goal) :-
    call(Goal, A),
    '$maplist'(As, Goal).

maplist(Goal, As, Bs) :- '$maplist'(As, Bs, Goal).

'$maplist'([], [], _).
'$maplist'([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    '$maplist'(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :- '$maplist'(As, Bs, Cs, Goal).

'$maplist'([], [], [], _).
'$maplist'([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    '$maplist'(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :- '$maplist'(As, Bs, Cs, Ds, Goal).

'$maplist'([], [], [], [], _).
'$maplist'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    '$maplist'(As, Bs, Cs, Ds, Goal).

foldl(Goal, As, First, Last) :- '$foldl'(As, Goal, First, Last).

'$foldl'([], _, Last, Last).
'$foldl'([A|As], Goal, Before, Last) :-
    call(Goal, A, Before, After),
    '$foldl'(As, Goal, After, Last).

foldl(Goal, As, Bs, First, Last) :- '$foldl'(As, Bs, Goal, First, Last).

'$foldl'([], [], _, Last, Last).
'$foldl'([A|As], [B|Bs], Goal, Before, Last) :-
    call(Goal, A, B, Before, After),
    '$foldl'(As, Bs, Goal, After, Last).

foldl(Goal, As, Bs, Cs, First, Last) :- '$foldl'(As, Bs, Cs, Goal, First, Last).

'$foldl'([], [], [], _, Last, Last).
'$foldl'([A|As], [B|Bs], [C|Cs], Goal, Before, Last) :-
    call(Goal, A, B, C, Before, After),
    '$foldl'(As, Bs, Cs, Goal, After, Last).

foldl(Goal, As, Bs, Cs, Ds, First, Last) :- '$foldl'(As, Bs, Cs, Ds, Goal, First, Last).

'$foldl'([], [], [], [], _, Last, Last).
'$foldl'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Before, Last) :-
    call(Goal, A, B, C, D, Before, After),
    '$foldl'(As, Bs, Cs, Ds, Goal, After, Last).

scanl(Goal, List, First, [First|Values]) :- '$scanl'(List, Goal, First, Values).

'$scanl'([], _, _, []).
'$scanl'([A|As], Goal, Before, [After|Values]) :-
    call(Goal, A, Before, After),
    '$scanl'(As, Goal, After, Values).

scanl(Goal, As, Bs, First, [First|Values]) :- '$scanl'(As, Bs, Goal, First, Values).

'$scanl'([], [], _, _, []).
'$scanl'([A|As], [B|Bs], Goal, Before, [After|Values]) :-
    call(Goal, A, B, Before, After),
    '$scanl'(As, Bs, Goal, After, Values).

include(Goal, List, Included) :- '$partition'(List, Goal, Included, _).

exclude(Goal, List, Excluded) :- '$partition'(List, Goal, _, Excluded).

partition(Goal, List, Included, Excluded) :- '$partition'(List, Goal, Included, Excluded).

'$partition'([], _, [], []).
'$partition'([A|As], Goal, Included, Excluded) :-
    ( call(Goal, A) -> Included = [A|Ins], Excluded = Outs ; Included = Ins, Excluded = [A|Outs] ),
    '$partition'(As, Goal, Ins, Outs).

partition(Goal, List, Less, Equal, Greater) :- '$partition'(List, Goal, Less, Equal, Greater).

'$partition'([], _, [], [], []).
'$partition'([A|As], Goal, Less, Equal, Greater) :-
    call(Goal, A, Order),
    (   Order == (<) -> Less = [A|Rest], '$partition'(As, Goal, Rest, Equal, Greater)
    ;   Order == (=) -> Equal = [A|Rest], '$partition'(As, Goal, Less, Rest, Greater)
    ;   Order == (>) -> Greater = [A|Rest], '$partition'(As, Goal, Less, Equal, Rest)
    ;   must_be(oneof([<, =, >]), Order)
    ).

convlist(Goal, List, Converted) :- '$convlist'(List, Goal, Converted).

'$convlist'([], _, []).
'$convlist'([A|As], Goal, Converted) :-
    ( call(Goal, A, B) -> Converted = [B|Bs] ; Converted = Bs ),
    '$convlist'(As, Goal, Bs).
