% Nonterminals that take other nonterminals.

sequence(Element, List) --> '$elements'(List, Element).

'$elements'([First|Rest], Element) --> call(Element, First), '$elements'(Rest, Element).
'$elements'([], _) --> [].

sequence(Element, Separator, List) -->
    (   { List = [First|Rest] }, call(Element, First)
    *-> '$after_element'(Rest, Element, Separator)
    ;   { List = [] }
    ).

'$after_element'(List, Element, Separator) -->
    (   { List = [Next|Rest] }, Separator
    ->  call(Element, Next), '$after_element'(Rest, Element, Separator)
    ;   { List = [] }
    ).

sequence(Start, Element, Separator, End, List) --> Start, sequence(Element, Separator, List), End, !.

optional(Match, Default) --> ( Match -> [] ; Default ).

foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    { '$instances'(Generator, Element, Elements) },
    sequence('$phrase', Separator, Elements).
