; Written by "npm run generate:editors" from editors/shared/highlights.scm.

; No two patterns capture one node, and none has a predicate: editors disagree on both.

(comment) @comment

; Declarations

[">" "?" "&" "@"] @keyword
(record "+" @keyword)
(group_declaration "=" @keyword)

(table_name) @type
(enum_name) @type
(enum_value) @constant
(group_name) @module
(annotation name: (annotation_name) @attribute)

; Only the schema knows whether these name a table or an enum.
(lookup_reference target: (type_name) @type)
(annotation target: (type_name) @type)

; Fields

(table_declaration key: (field name: (field_name) @property.builtin))
(table_declaration key: (compound_key (field name: (field_name) @property.builtin)))

(_ member: (field name: (field_name) @property))
(_ member: (compound_key (field name: (field_name) @property)))
(parent_reference field: (field_name) @property)
(lookup_reference field: (field_name) @property)
(annotation field: (field_name) @property)
(placeholder (field_name) @property)

[(type_suffix) (array_suffix) ":" (builtin_type) (native_type) (type_arguments)] @type.builtin
[(required_mark) (unique_mark)] @keyword

(parent_reference "{" @operator)
"~" @operator

; Values

[(string) (unclosed_string) (format_string) (text) (json) (sql_text)] @string
(escape_sequence) @string.escape
[(number) (key_value)] @number

(capture name: (capture_name) @variable)
(record value: (link name: (capture_name) @variable))

; Here a word in brackets cannot be a link.
(default_value (link name: (capture_name) @string))
(bracketed_text (link name: (capture_name) @string))

; Punctuation

["|" "..." (no_key)] @punctuation.special
(compound_key "+" @punctuation.special)
(default_value "=" @punctuation.special)
(capture "=" @punctuation.special)
(placeholder ["{" "}"] @punctuation.special)

["[" "]"] @punctuation.bracket
["," "."] @punctuation.delimiter
