(source_file) @local.scope

(table_declaration name: (table_name) @local.definition)
(enum_declaration name: (enum_name) @local.definition)
(group_declaration name: (group_name) @local.definition)
(capture name: (capture_name) @local.definition)

(parent_reference target: (table_name) @local.reference)
(lookup_reference target: (type_name) @local.reference)
(group_use name: (group_name) @local.reference)
(annotation target: (type_name) @local.reference)
(display_format table: (table_name) @local.reference)
(record table: (table_name) @local.reference)
(record value: (link name: (capture_name) @local.reference))
