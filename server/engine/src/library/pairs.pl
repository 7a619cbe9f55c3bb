% Lists of Key-Value pairs.

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).

pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Swapped, Values, Keys),
    keysort(Swapped, Transposed).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$values_of_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

'$values_of_key'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Tail], Next == Key
    ->  Values = [Value|More], '$values_of_key'(Tail, Key, More, Rest)
    ;   Values = [], Rest = Pairs
    ).

map_list_to_pairs(Goal, Values, Pairs) :- maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).
