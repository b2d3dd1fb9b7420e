; No two patterns capture one node, and none uses a predicate: editors disagree on both.

(comment) @comment

(table_name) @type
(enum_name) @type
(group_name) @type
(lookup_reference target: (type_name) @type)
(annotation target: (type_name) @type)

[(type_suffix) (array_suffix) (builtin_type) (native_type) (type_arguments)] @type.builtin
[(required_mark) (unique_mark)] @operator

(field_name) @property
(enum_value) @constant
(capture_name) @variable
(annotation name: (annotation_name) @attribute)

[(string) (unclosed_string) (format_string) (text)] @string
(escape_sequence) @string.escape
[(number) (key_value)] @number

[">" "?" "+" "&" "@" "=" "~" "|" "..."] @operator
(parent_reference "{" @operator)
(placeholder ["{" "}"] @punctuation.special)
["[" "]"] @punctuation.bracket
["," "." ":"] @punctuation.delimiter
