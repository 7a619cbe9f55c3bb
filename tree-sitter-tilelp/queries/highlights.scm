; Where two patterns capture one node, the later one wins.

[(atom) (quoted_atom)] @string.special.symbol
(variable) @variable
[(integer) (rational)] @number
(float) @number.float
(character_code) @character
[(string) (back_quoted) (quasi_quotation) (unclosed_quote)] @string
(operator) @operator
[(neck) (cut) ":-" "?-" "%?-"] @keyword
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "|" (full_stop)] @punctuation.delimiter

((variable) @variable.builtin
  (#eq? @variable.builtin "_"))

; Symbols, calls and definitions

(compound functor: (_) @constructor)

(body (compound functor: (_) @function.call))
(body (parenthesized (compound functor: (_) @function.call)))

(head . [(atom) (quoted_atom)] @function .)
(head . (compound functor: (_) @function))

; The grammar does not know which words are operators, so these are the standard ones.
((atom) @keyword.operator
  (#any-of? @keyword.operator "is" "mod" "rem" "div" "rdiv" "xor" "as"))

(directive (body . (atom) @keyword.directive))
(directive (body . (compound functor: (_) @keyword.directive)))

; Comments

(shebang) @keyword.directive
[(comment) (block_comment) (unclosed_comment)] @comment
[(pinned_answer) (claim)] @comment.documentation
[(tile_mark) (equiv_mark)] @attribute
(tile_name) @label
(border) @property
(annotation_text) @string.special
