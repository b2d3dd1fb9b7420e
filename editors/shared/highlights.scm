; No two patterns capture one node, and none has a predicate: editors disagree on both.

(comment) @comment

; Declarations

[">" "?" "&" "@"] @marker
(record "+" @marker)
(group_declaration "=" @marker)

(table_name) @table
(enum_name) @enum
(enum_value) @enum_value
(group_name) @group
(annotation name: (annotation_name) @annotation)

; Only the schema knows whether these name a table or an enum.
(lookup_reference target: (type_name) @table)
(annotation target: (type_name) @table)

; Fields

(table_declaration key: (field name: (field_name) @key))
(table_declaration key: (compound_key (field name: (field_name) @key)))

(_ member: (field name: (field_name) @field))
(_ member: (compound_key (field name: (field_name) @field)))
(parent_reference field: (field_name) @field)
(lookup_reference field: (field_name) @field)
(annotation field: (field_name) @field)
(placeholder (field_name) @field)

[(type_suffix) (array_suffix) ":" (builtin_type) (native_type) (type_arguments)] @suffix
[(required_mark) (unique_mark)] @mark

(parent_reference "{" @reference)
"~" @reference

; Values

[(string) (unclosed_string) (format_string) (text) (json) (sql_text)] @string
(escape_sequence) @escape
[(number) (key_value)] @number

(capture name: (capture_name) @capture)
(record value: (link name: (capture_name) @capture))

; Here a word in brackets cannot be a link.
(default_value (link name: (capture_name) @string))
(bracketed_text (link name: (capture_name) @string))

; Punctuation

["|" "..." (no_key)] @sign
(compound_key "+" @sign)
(default_value "=" @sign)
(capture "=" @sign)
(placeholder ["{" "}"] @sign)

["[" "]"] @bracket
["," "."] @delimiter
