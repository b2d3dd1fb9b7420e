(source_file) @local.scope

(table_declaration name: (table_name) @local.definition)
(enum_declaration name: (enum_name) @local.definition)
(group_declaration name: (group_name) @local.definition)
(capture name: (capture_name) @local.definition)

(link name: (capture_name) @local.reference)
