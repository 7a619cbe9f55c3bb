[
  (clause)
  (directive)
  (query)
  (commented_goal)
  (tile_annotation)
  (compound)
  (parenthesized)
  (list)
  (curly)
  (block_comment)
] @fold
