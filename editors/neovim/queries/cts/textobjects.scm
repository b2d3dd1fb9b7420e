; Written by "npm run generate:editors" from editors/shared/textobjects.scm and editors/shared/parameters.scm.

; A table, an enum or a group is a class, and its list is the inside. Editors join the first and the last node of a
; capture; `_+` would take quadratic time.
[(table_declaration) (enum_declaration) (group_declaration)] @class.outer
(table_declaration ">" . (_) @class.inner (_)? @class.inner .)
(enum_declaration "?" . (_) @class.inner (_)? @class.inner .)
(group_declaration "=" . (_) @class.inner (_)? @class.inner .)

; Any other declaration is a function, and its values are the inside.
[(record) (annotation) (display_format) (sql_block)] @function.outer
(record "+" . (_) @function.inner (_)? @function.inner .)
(annotation value: (_) @function.inner)
(display_format format: (_) @function.inner)
(sql_block) @function.inner

(comment) @comment.inner
(comment) @comment.outer

; A field or a value is a parameter, and the comma after it is around it.
(table_declaration key: (_) @parameter.inner @parameter.outer . ","? @parameter.outer)
(table_declaration member: (_) @parameter.inner @parameter.outer . ","? @parameter.outer)
(group_declaration member: (_) @parameter.inner @parameter.outer . ","? @parameter.outer)
(enum_declaration value: (_) @parameter.inner @parameter.outer . ","? @parameter.outer)
(record value: (_) @parameter.inner @parameter.outer . ","? @parameter.outer)
