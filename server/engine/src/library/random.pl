% Random choices. Each goal starts from the same seed.

set_random(Option) :-
    (   Option = seed(Seed), integer(Seed) -> Bits is Seed mod 2**59, '$seed'(Bits)
    ;   Option == seed(random) -> true
    ;   '$unsupported'('set_random/1 without an integer seed')
    ).

random(Float) :- Float is random_float.

random(Low, High, Number) :-
    must_be(number, Low),
    must_be(number, High),
    (   integer(Low), integer(High)
    ->  Top is High - 1, random_between(Low, Top, Number)
    ;   Number is Low + (High - Low) * random_float
    ).

random_between(Low, High, Integer) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    Integer is Low + random(High - Low + 1).

maybe :- maybe(0.5).

maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.

random_member(Element, List) :-
    must_be(list, List),
    length(List, Length),
    random_between(1, Length, Position),
    nth1(Position, List, Element).

random_select(Element, List, Rest) :-
    ( is_list(List) -> length(List, Length) ; must_be(list, Rest), length([_|Rest], Length) ),
    random_between(1, Length, Position),
    nth1(Position, List, Element, Rest).

random_permutation(List, Permuted) :-
    (   is_list(List) -> '$shuffle'(List, Permuted)
    ;   is_list(Permuted) -> '$shuffle'(Permuted, List)
    ;   must_be(list, List)
    ).

'$shuffle'(List, Shuffled) :-
    map_list_to_pairs('$random_key', List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- Key is random_float.

randseq(Count, Bound, List) :- randset(Count, Bound, Set), '$shuffle'(Set, List).

randset(Count, Bound, Set) :-
    must_be(nonneg, Count),
    Count =< Bound,
    Low is Bound - Count + 1,
    '$sample'(Low, Bound, t, Chosen),
    assoc_to_keys(Chosen, Set).

% Floyd's sampling, which draws once for each element.
'$sample'(Top, Bound, Before, Chosen) :-
    (   Top > Bound
    ->  Chosen = Before
    ;   random_between(1, Top, Drawn),
        ( get_assoc(Drawn, Before, _) -> New = Top ; New = Drawn ),
        put_assoc(New, Before, true, After),
        Next is Top + 1,
        '$sample'(Next, Bound, After, Chosen)
    ).
