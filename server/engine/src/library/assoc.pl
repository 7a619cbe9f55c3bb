% Association lists, as AVL trees: t, or t(Key, Value, Balance, Left, Right).
%
% The balance is < where the left is the deeper, > where the right is, and - where neither is.

empty_assoc(t).

get_assoc(Key, Assoc, Value) :- '$assoc'(Assoc), '$lookup'(Assoc, Key, Value).

get_assoc(Key, Assoc, Old, Changed, New) :- get_assoc(Key, Assoc, Old), put_assoc(Key, Assoc, New, Changed).

'$assoc'(Assoc) :-
    ( nonvar(Assoc), ( Assoc = t ; Assoc = t(_, _, _, _, _) ) -> true ; '$reject'(btree, Assoc) ).

'$lookup'(t(K, V, _, L, R), Key, Value) :-
    ( Key == K -> Value = V ; Key @< K -> '$lookup'(L, Key, Value) ; '$lookup'(R, Key, Value) ).

put_assoc(Key, Assoc, Value, New) :- '$assoc'(Assoc), '$insert'(Assoc, Key, Value, Tree, _), New = Tree.

'$insert'(t, Key, Value, t(Key, Value, -, t, t), true).
'$insert'(t(K, V, B, L, R), Key, Value, Tree, Grew) :-
    (   Key == K
    ->  Tree = t(K, Value, B, L, R), Grew = false
    ;   Key @< K
    ->  '$insert'(L, Key, Value, Left, Deeper), '$grown'(Deeper, <, t(K, V, B, Left, R), Tree, Grew)
    ;   '$insert'(R, Key, Value, Right, Deeper), '$grown'(Deeper, >, t(K, V, B, L, Right), Tree, Grew)
    ).

'$grown'(false, _, Tree, Tree, false).
'$grown'(true, Side, Old, Tree, Grew) :-
    '$tilt'(Side, Old, Tree),
    ( Tree = t(_, _, -, _, _) -> Grew = false ; Grew = true ).

'$shrunk'(false, _, Tree, Tree, false).
'$shrunk'(true, OtherSide, Old, Tree, Shrank) :-
    '$tilt'(OtherSide, Old, Tree),
    ( Tree = t(_, _, -, _, _) -> Shrank = true ; Shrank = false ).

% Balances a node whose Side has become one deeper than it was, against the other.
'$tilt'(Side, t(K, V, B, L, R), Tree) :-
    (   B == (-) -> Tree = t(K, V, Side, L, R)
    ;   B \== Side -> Tree = t(K, V, -, L, R)
    ;   Side == (<) -> L = t(LK, LV, LB, LL, LR), '$rotate_right'(LB, LK, LV, LL, LR, K, V, R, Tree)
    ;   R = t(RK, RV, RB, RL, RR), '$rotate_left'(RB, RK, RV, RL, RR, K, V, L, Tree)
    ).

'$rotate_right'(<, LK, LV, LL, LR, K, V, R, t(LK, LV, -, LL, t(K, V, -, LR, R))).
'$rotate_right'(-, LK, LV, LL, LR, K, V, R, t(LK, LV, >, LL, t(K, V, <, LR, R))).
'$rotate_right'(>, LK, LV, LL, t(MK, MV, MB, ML, MR), K, V, R, Tree) :-
    '$halves'(MB, Left, Right),
    Tree = t(MK, MV, -, t(LK, LV, Left, LL, ML), t(K, V, Right, MR, R)).

'$rotate_left'(>, RK, RV, RL, RR, K, V, L, t(RK, RV, -, t(K, V, -, L, RL), RR)).
'$rotate_left'(-, RK, RV, RL, RR, K, V, L, t(RK, RV, <, t(K, V, >, L, RL), RR)).
'$rotate_left'(<, RK, RV, t(MK, MV, MB, ML, MR), RR, K, V, L, Tree) :-
    '$halves'(MB, Left, Right),
    Tree = t(MK, MV, -, t(K, V, Left, L, ML), t(RK, RV, Right, MR, RR)).

% The balances of the two nodes that share out the children of the one that a double rotation lifts.
'$halves'(<, -, >).
'$halves'(-, -, -).
'$halves'(>, <, -).

del_assoc(Key, t(K, V, B, L, R), Value, Smaller) :- '$delete'(t(K, V, B, L, R), Key, Value, Tree, _), Smaller = Tree.

'$delete'(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   Key @< K
    ->  '$delete'(L, Key, Value, Left, Less), '$shrunk'(Less, >, t(K, V, B, Left, R), Tree, Shrank)
    ;   Key @> K
    ->  '$delete'(R, Key, Value, Right, Less), '$shrunk'(Less, <, t(K, V, B, L, Right), Tree, Shrank)
    ;   Value = V,
        (   min_assoc(R, Next, _)
        ->  '$delete'(R, Next, Moved, Right, Less),
            '$shrunk'(Less, <, t(Next, Moved, B, L, Right), Tree, Shrank)
        ;   Tree = L, Shrank = true
        )
    ).

del_min_assoc(Assoc, Key, Value, Smaller) :- min_assoc(Assoc, Key, _), del_assoc(Key, Assoc, Value, Smaller).

del_max_assoc(Assoc, Key, Value, Smaller) :- max_assoc(Assoc, Key, _), del_assoc(Key, Assoc, Value, Smaller).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L = t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

max_assoc(t(K, V, _, _, R), Key, Value) :- ( R = t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( '$from_sorted'(Sorted, Tree) -> Assoc = Tree ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Assoc) :-
    ( '$from_sorted'(Pairs, Tree) -> Assoc = Tree ; domain_error(key_ordered_pairs, Pairs) ).

'$from_sorted'(Pairs, Tree) :-
    must_be(list, Pairs),
    pairs_keys(Pairs, Keys),
    is_ordset(Keys),
    length(Pairs, Count),
    '$balanced'(Count, Pairs, [], Tree, _).

'$balanced'(Count, Pairs, Rest, Tree, Depth) :-
    (   Count =:= 0
    ->  Tree = t, Rest = Pairs, Depth = 0
    ;   Before is Count // 2,
        After is Count - Before - 1,
        '$balanced'(Before, Pairs, [K-V|Later], L, LeftDepth),
        '$balanced'(After, Later, Rest, R, RightDepth),
        ( LeftDepth =:= RightDepth -> Tree = t(K, V, -, L, R) ; Tree = t(K, V, <, L, R) ),
        Depth is LeftDepth + 1
    ).

assoc_to_list(Assoc, Pairs) :- '$assoc'(Assoc), '$in_order'(Assoc, Pairs, []).

'$in_order'(t, Rest, Rest).
'$in_order'(t(K, V, _, L, R), Pairs, Rest) :- '$in_order'(L, Pairs, [K-V|Later]), '$in_order'(R, Later, Rest).

assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

gen_assoc(Key, Assoc, Value) :-
    ( ground(Key) -> get_assoc(Key, Assoc, Value) ; assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs) ).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

map_assoc(Goal, Assoc, Mapped) :- '$assoc'(Assoc), '$map_values'(Assoc, Goal, Mapped).

'$map_values'(t, _, t).
'$map_values'(t(K, V, B, L, R), Goal, t(K, Value, B, Left, Right)) :-
    '$map_values'(L, Goal, Left),
    call(Goal, V, Value),
    '$map_values'(R, Goal, Right).
