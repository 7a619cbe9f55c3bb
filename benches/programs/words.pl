% Pig Latin, there and back: atoms, strings and characters.

translate(Word, Translated) :-
    atom_chars(Word, [First|Rest]),
    atom_chars(Stem, Rest),
    atomic_list_concat([Stem, First, ay], Translated).

restore(Translated, Word) :-
    atom_concat(Turned, ay, Translated),
    sub_atom(Turned, Before, 1, 0, First),
    sub_atom(Turned, 0, Before, _, Stem),
    atom_concat(First, Stem, Word).

round_trip(Number, Length) :-
    number_codes(Number, Codes),
    string_codes(Digits, Codes),
    string_concat("the quick brown fox jumps over lazy dog", Digits, Sentence),
    split_string(Sentence, " ", "", Strings),
    maplist(atom_string, Words, Strings),
    maplist(translate, Words, Translated),
    maplist(restore, Translated, Words),
    msort(Translated, Sorted),
    atomic_list_concat(Sorted, ' ', Joined),
    upcase_atom(Joined, Loud),
    atom_length(Loud, Length).

result(Total) :- aggregate_all(sum(Length), (between(1, 30000, N), round_trip(N, Length)), Total).
