[(clause) (directive) (query) (compound) (parenthesized) (list) (curly)] @indent.begin

; The line after a half-typed clause goes on with it.
((clause (missing_full_stop)) @indent.begin
  (#set! indent.immediate 1))

(full_stop) @indent.end

[")" "]" "}"] @indent.branch @indent.end

[(block_comment) (quoted_atom) (string) (back_quoted)] @indent.auto
