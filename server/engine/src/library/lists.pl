% Lists.

length(List, Length) :-
    '$measure'(List, Length, Known, Tail),
    (   Tail == [] -> Length = Known
    ;   var(Length) -> Tail \== Length, '$grow'(Tail, Known, Length)
    ;   Missing is Length - Known, Missing >= 0, '$fill'(Missing, Tail)
    ).

'$grow'([], Length, Length).
'$grow'([_|Tail], Known, Length) :- More is Known + 1, '$grow'(Tail, More, Length).

'$fill'(Count, List) :-
    (   Count =:= 0
    ->  List = []
    ;   List = [_|Tail], Fewer is Count - 1, '$fill'(Fewer, Tail)
    ).

append([], Back, Back).
append([First|Front], Back, [First|Whole]) :- append(Front, Back, Whole).

member(Element, [Element|_]).
member(Element, [_|Others]) :- member(Element, Others).

memberchk(Element, List) :-
    (   List = [First|Rest]
    ->  ( Element = First -> true ; memberchk(Element, Rest) )
    ;   List \== [], type_error(list, List)
    ).

select(Element, [Element|Others], Others).
select(Element, [Kept|List], [Kept|Others]) :- select(Element, List, Others).

reverse(List, Reversed) :- '$reverse'(List, [], Reversed, Reversed).

% The last argument shrinks with the first, so that either list bounds the search.
'$reverse'([], Reversed, Reversed, []).
'$reverse'([First|Rest], Done, Reversed, [_|Bound]) :- '$reverse'(Rest, [First|Done], Reversed, Bound).

append(Lists, Whole) :- must_be(list, Lists), '$append_all'(Lists, Whole).

'$append_all'([], []).
'$append_all'([List|Lists], Whole) :- append(List, Rest, Whole), '$append_all'(Lists, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

selectchk(Element, List, Others) :- select(Element, List, Rest), !, Others = Rest.

select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Kept|Olds], New, [Kept|News]) :- select(Old, Olds, New, News).

selectchk(Old, Olds, New, News) :- select(Old, Olds, New, News), !.

nextto(Left, Right, [Left, Right|_]).
nextto(Left, Right, [_|Rest]) :- nextto(Left, Right, Rest).

nth0(Position, List, Element) :- '$nth'(0, Position, List, Element).

nth1(Position, List, Element) :- '$nth'(1, Position, List, Element).

'$nth'(First, Position, List, Element) :-
    (   var(Position)
    ->  List = [Head|Tail], '$each_nth'(Tail, Head, First, Position, Element)
    ;   integer(Position) -> Skipped is Position - First, Skipped >= 0, '$skip'(Skipped, List, Element)
    ;   type_error(integer, Position)
    ).

'$skip'(Count, [Head|Tail], Element) :-
    ( Count =:= 0 -> Element = Head ; Fewer is Count - 1, '$skip'(Fewer, Tail, Element) ).

% It looks one element ahead, so that the last answer leaves no choice.
'$each_nth'(_, Element, Position, Position, Element).
'$each_nth'([Head|Tail], _, Here, Position, Element) :-
    Next is Here + 1,
    '$each_nth'(Tail, Head, Next, Position, Element).

nth0(Position, List, Element, Others) :- '$nth'(0, Position, List, Element, Others).

nth1(Position, List, Element, Others) :- '$nth'(1, Position, List, Element, Others).

'$nth'(First, Position, List, Element, Others) :-
    (   var(Position)
    ->  '$take_each'(List, First, Position, Element, Others)
    ;   must_be(nonneg, Position), Skipped is Position - First, Skipped >= 0,
        '$take'(Skipped, List, Element, Others)
    ).

'$take'(Count, [Head|Tail], Element, Others) :-
    (   Count =:= 0
    ->  Element = Head, Others = Tail
    ;   Fewer is Count - 1, Others = [Head|Rest], '$take'(Fewer, Tail, Element, Rest)
    ).

'$take_each'([Element|Others], Position, Position, Element, Others).
'$take_each'([Kept|List], Here, Position, Element, [Kept|Others]) :-
    Next is Here + 1,
    '$take_each'(List, Next, Position, Element, Others).

last([Last], Last).
last([_, Next|Rest], Last) :- last([Next|Rest], Last).

same_length([], []).
same_length([_|Left], [_|Right]) :- same_length(Left, Right).

proper_length(List, Length) :- is_list(List), length(List, Length).

permutation(List, Permuted) :-
    must_be(list_or_partial_list, List),
    must_be(list_or_partial_list, Permuted),
    ( is_list(Permuted) -> same_length(Permuted, List) ; same_length(List, Permuted) ),
    '$permute'(List, Permuted).

'$permute'([], []).
'$permute'([Head|Tail], [First|Rest]) :- select(First, [Head|Tail], Others), '$permute'(Others, Rest).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.

'$flatten'(Term, Flat, Rest) :-
    (   Term == [] -> Flat = Rest
    ;   nonvar(Term), Term = [Head|Tail] -> '$flatten'(Head, Flat, Between), '$flatten'(Tail, Between, Rest)
    ;   Flat = [Term|Rest]
    ).

clumped([], []).
clumped([Element|List], [Element-Count|Runs]) :-
    '$run_length'(List, Element, 1, Count, Rest),
    clumped(Rest, Runs).

'$run_length'(List, Element, Seen, Count, Rest) :-
    (   List = [Next|Tail], Next == Element
    ->  More is Seen + 1, '$run_length'(Tail, Element, More, Count, Rest)
    ;   Count = Seen, Rest = List
    ).

numlist(Low, High, List) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    '$numlist'(Low, High, List).

'$numlist'(Here, High, [Here|Rest]) :-
    ( Here =:= High -> Rest = [] ; Next is Here + 1, '$numlist'(Next, High, Rest) ).

sum_list(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

sumlist(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([Number|Numbers], Before, Sum) :- After is Before + Number, '$sum'(Numbers, After, Sum).

max_list([First|Numbers], Max) :- '$max'(Numbers, First, Max).

'$max'([], Max, Max).
'$max'([Number|Numbers], Before, Max) :- After is max(Before, Number), '$max'(Numbers, After, Max).

min_list([First|Numbers], Min) :- '$min'(Numbers, First, Min).

'$min'([], Min, Min).
'$min'([Number|Numbers], Before, Min) :- After is min(Before, Number), '$min'(Numbers, After, Min).

max_member(Max, List) :- max_member('$not_after', Max, List).

min_member(Min, List) :- min_member('$not_after', Min, List).

'$not_after'(Left, Right) :- Left @=< Right.

max_member(AtMost, Max, [First|Rest]) :- foldl('$greater'(AtMost), Rest, First, Max).

min_member(AtMost, Min, [First|Rest]) :- foldl('$lesser'(AtMost), Rest, First, Min).

'$greater'(AtMost, New, Old, Best) :- ( call(AtMost, New, Old) -> Best = Old ; Best = New ).

'$lesser'(AtMost, New, Old, Best) :- ( call(AtMost, Old, New) -> Best = Old ; Best = New ).

predsort(Compare, List, Sorted) :-
    length(List, Length),
    '$sort_front'(Length, Compare, List, Found, _),
    !,
    Sorted = Found.

% Sorts the first Count elements, and leaves the Rest.
'$sort_front'(Count, Compare, List, Sorted, Rest) :-
    (   Count =:= 0 -> Sorted = [], Rest = List
    ;   Count =:= 1 -> List = [Only|Rest], Sorted = [Only]
    ;   Half is Count // 2,
        Others is Count - Half,
        '$sort_front'(Half, Compare, List, Left, Between),
        '$sort_front'(Others, Compare, Between, Right, Rest),
        '$merge_by'(Left, Right, Compare, Sorted)
    ).

'$merge_by'(Left, Right, Compare, Merged) :-
    (   Left = [X|Xs], Right = [Y|Ys]
    ->  call(Compare, Order, X, Y),
        (   Order = (<) -> Merged = [X|Rest], '$merge_by'(Xs, Right, Compare, Rest)
        ;   Order = (>) -> Merged = [Y|Rest], '$merge_by'(Left, Ys, Compare, Rest)
        ;   Order = (=), '$merge_by'(Left, Ys, Compare, Merged)
        )
    ;   Left == [] -> Merged = Right
    ;   Merged = Left
    ).
