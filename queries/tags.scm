(table_declaration name: (table_name) @name) @definition.class
(enum_declaration name: (enum_name) @name) @definition.enum
(group_declaration name: (group_name) @name) @definition.interface
(field name: (field_name) @name) @definition.field
(enum_value) @name @definition.constant
(capture name: (capture_name) @name) @definition.variable

(parent_reference target: (table_name) @name) @reference.class
(record table: (table_name) @name) @reference.class
(display_format table: (table_name) @name) @reference.class
(lookup_reference target: (type_name) @name) @reference.type
(annotation target: (type_name) @name) @reference.type
(group_use name: (group_name) @name) @reference.implementation
(record value: (link name: (capture_name) @name) @reference.variable)
