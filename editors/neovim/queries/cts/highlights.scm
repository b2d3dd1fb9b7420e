; Written by "npm run generate:editors" from editors/shared/highlights.scm.

; No two patterns capture one node, and none has a predicate: editors disagree on both.

(comment) @comment

; Declarations

[">" "?" "&" "@"] @keyword
(record "+" @keyword)
(group_declaration "=" @keyword)

(table_name) @type
(enum_name) @type.definition
(enum_value) @constant
(group_name) @module
(annotation name: (annotation_name) @attribute)

; Only the schema knows whether these name a table or an enum.
(lookup_reference target: (type_name) @type)
(annotation target: (type_name) @type)

; Fields

(table_declaration key: (field name: (field_name) @variable.builtin))
(table_declaration key: (compound_key (field name: (field_name) @variable.builtin)))

(_ member: (field name: (field_name) @variable.member))
(_ member: (compound_key (field name: (field_name) @variable.member)))
(parent_reference field: (field_name) @variable.member)
(lookup_reference field: (field_name) @variable.member)
(annotation field: (field_name) @variable.member)
(placeholder (field_name) @variable.member)

[(type_suffix) (array_suffix) ":" (builtin_type) (native_type) (type_arguments)] @type.builtin
[(required_mark) (unique_mark)] @keyword.modifier

(parent_reference "{" @operator)
"~" @operator

; Values

[(string) (unclosed_string) (format_string) (text) (json) (sql_text)] @string
(escape_sequence) @string.escape
[(number) (key_value)] @number

(capture name: (capture_name) @label)
(record value: (link name: (capture_name) @label))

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
