; No `(record)+`: matching a long run takes quadratic time.
[(table_declaration) (enum_declaration) (group_declaration)] @fold
