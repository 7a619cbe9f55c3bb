% Sets as lists in the standard order of terms.

list_to_ord_set(List, Set) :- sort(List, Set).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

ord_empty([]).

ord_seteq(Left, Right) :- Left == Right.

ord_memberchk(Element, [First|Rest]) :-
    ( Element @> First -> ord_memberchk(Element, Rest) ; Element == First ).

ord_add_element(Set, Element, Larger) :- ord_union(Set, [Element], Larger).

ord_del_element(Set, Element, Smaller) :- ord_subtract(Set, [Element], Smaller).

ord_selectchk(Element, Set, Rest) :- ord_memberchk(Element, Set), ord_del_element(Set, Element, Rest).

ord_union(Sets, Union) :- append(Sets, Elements), sort(Elements, Union).

ord_union(Left, Right, Union) :- '$combine'(Left, Right, keep(true, true, true), Union).

ord_union(Left, Right, Union, New) :- ord_union(Left, Right, Union), ord_subtract(Right, Left, New).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl('$common', Sets, Set, Common).

'$common'(Left, Right, Common) :- ord_intersection(Left, Right, Common).

ord_intersection(Left, Right, Common) :- '$combine'(Left, Right, keep(false, true, false), Common).

ord_intersect(Left, Right) :- ord_intersection(Left, Right, [_|_]).

ord_disjoint(Left, Right) :- ord_intersection(Left, Right, []).

ord_subtract(Left, Right, Rest) :- '$combine'(Left, Right, keep(true, false, false), Rest).

ord_symdiff(Left, Right, Either) :- '$combine'(Left, Right, keep(true, false, true), Either).

ord_subset(Left, Right) :- ord_subtract(Left, Right, []).

% Keep says which elements stay: those only on the left, those on both sides, those only on the right.
'$combine'([], Right, keep(_, _, OnlyRight), Set) :- ( OnlyRight == true -> Set = Right ; Set = [] ).
'$combine'([X|Xs], Right, Keep, Set) :- '$combine'(Right, X, Xs, Keep, Set).

'$combine'([], X, Xs, keep(OnlyLeft, _, _), Set) :- ( OnlyLeft == true -> Set = [X|Xs] ; Set = [] ).
'$combine'([Y|Ys], X, Xs, Keep, Set) :-
    Keep = keep(OnlyLeft, Both, OnlyRight),
    (   X @< Y -> '$keep'(OnlyLeft, X, Set, Rest), '$combine'(Xs, [Y|Ys], Keep, Rest)
    ;   X == Y -> '$keep'(Both, X, Set, Rest), '$combine'(Xs, Ys, Keep, Rest)
    ;   '$keep'(OnlyRight, Y, Set, Rest), '$combine'(Ys, X, Xs, Keep, Rest)
    ).

'$keep'(true, Element, [Element|Rest], Rest).
'$keep'(false, _, Rest, Rest).
