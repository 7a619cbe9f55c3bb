% Reports over generated sales: findall, bagof, setof and sorting.

sale(Shop, Item, Price) :-
    between(1, 5000, N),
    Shop is N * 7919 mod 97,
    Kind is N * 104729 mod 211,
    Item = item(Kind),
    Price is N * 1299709 mod 1009.

total([], Total, Total).
total([Price|Prices], Before, Total) :- After is Before + Price, total(Prices, After, Total).

takings(Total-Shop) :- bagof(Price, Item^sale(Shop, Item, Price), Prices), total(Prices, 0, Total).

reach(Count-Item) :- setof(Shop, Price^sale(Shop, Item, Price), Shops), length(Shops, Count).

report(report(Poorest, Rarest, Different)) :-
    setof(Entry, takings(Entry), Takings),
    Takings = [Poorest|_],
    findall(Entry, reach(Entry), Reaches),
    keysort(Reaches, [Rarest|_]),
    findall(Price-Item, sale(_, Item, Price), Offers),
    sort(Offers, Sorted),
    length(Sorted, Different).

result(_) :- between(1, 40, _), report(_), fail.
result(Report) :- report(Report).
