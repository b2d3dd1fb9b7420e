; No `(record)+`: matching a long run takes quadratic time. lua/cts/folds.lua folds those.
[(table_declaration) (enum_declaration) (group_declaration) (sql_block)] @fold
