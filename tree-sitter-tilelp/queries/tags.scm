(clause head: (head . [(atom) (quoted_atom)] @name .)) @definition.function
(clause head: (head . (compound functor: (_) @name))) @definition.function

(body (compound functor: (_) @name) @reference.call)
(body (parenthesized (compound functor: (_) @name) @reference.call))
