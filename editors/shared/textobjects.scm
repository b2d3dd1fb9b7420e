; A table, an enum or a group is a class, and its list is the inside. Editors join the first and the last node of a
; capture; `_+` would take quadratic time.
[(table_declaration) (enum_declaration) (group_declaration)] @class.around
(table_declaration ">" . (_) @class.inside (_)? @class.inside .)
(enum_declaration "?" . (_) @class.inside (_)? @class.inside .)
(group_declaration "=" . (_) @class.inside (_)? @class.inside .)

; Any other declaration is a function, and its values are the inside.
[(record) (annotation) (display_format) (sql_block)] @function.around
(record "+" . (_) @function.inside (_)? @function.inside .)
(annotation value: (_) @function.inside)
(display_format format: (_) @function.inside)
(sql_block) @function.inside

(comment) @comment.inside
(comment) @comment.around
