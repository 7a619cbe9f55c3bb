% A tokeniser and a parser for arithmetic: grammar rules over character codes.

tokens(Tokens) --> [32], !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(Value)) --> digit(First), digits(First, Value).
token(plus) --> [0'+].
token(minus) --> [0'-].
token(times) --> [0'*].
token(open) --> [0'(].
token(close) --> [0')].

digits(Before, Value) --> digit(Digit), !, { Next is 10 * Before + Digit }, digits(Next, Value).
digits(Value, Value) --> [].

digit(Digit) --> [Code], { Code >= 0'0, Code =< 0'9, Digit is Code - 0'0 }.

sum(Tree) --> product(First), more_products(First, Tree).

more_products(Left, Tree) --> [plus], !, product(Right), more_products(Left + Right, Tree).
more_products(Left, Tree) --> [minus], !, product(Right), more_products(Left - Right, Tree).
more_products(Tree, Tree) --> [].

product(Tree) --> factor(First), more_factors(First, Tree).

more_factors(Left, Tree) --> [times], !, factor(Right), more_factors(Left * Right, Tree).
more_factors(Tree, Tree) --> [].

factor(Value) --> [number(Value)].
factor(Tree) --> [open], sum(Tree), [close].

value(Value) :-
    atom_codes('(12 + 345) * (6789 - 10 * (11 + 12)) - 1314 * ((15 - 16) * 17 + 1819) + 2021', Codes),
    phrase(tokens(Tokens), Codes),
    phrase(sum(Tree), Tokens),
    Value is Tree.

result(_) :- between(1, 30000, _), value(_), fail.
result(Value) :- value(Value).
