% Lists as sets, in any order.

delete([], _, []).
delete([Element|List], Unwanted, Kept) :-
    ( Element \= Unwanted -> Kept = [Element|Rest] ; Kept = Rest ),
    delete(List, Unwanted, Rest).

subtract([], _, Kept) => Kept = [].
subtract([Element|List], Unwanted, Kept) =>
    ( memberchk(Element, Unwanted) -> Kept = Rest ; Kept = [Element|Rest] ),
    subtract(List, Unwanted, Rest).

intersection([], _, Common) => Common = [].
intersection([Element|List], Other, Common) =>
    ( memberchk(Element, Other) -> Common = [Element|Rest] ; Common = Rest ),
    intersection(List, Other, Rest).

union([], Other, Union) => Union = Other.
union([Element|List], Other, Union) =>
    ( memberchk(Element, Other) -> Union = Rest ; Union = [Element|Rest] ),
    union(List, Other, Rest).

subset([], _) => true.
subset([Element|List], Other) => memberchk(Element, Other), subset(List, Other).

list_to_set(List, Set) :-
    must_be(list, List),
    '$numbered'(List, 0, Numbered),
    sort(2, @<, Numbered, Firsts),
    keysort(Firsts, InOrder),
    pairs_values(InOrder, Set).

'$numbered'([], _, []).
'$numbered'([Element|List], Here, [Here-Element|Pairs]) :- Next is Here + 1, '$numbered'(List, Next, Pairs).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).
