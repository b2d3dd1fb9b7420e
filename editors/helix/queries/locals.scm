; Gives the use of an enum the colour of its declaration, where the highlights alone take it for a table.
(source_file) @local.scope
(enum_declaration name: (enum_name) @local.definition.type.enum)
(lookup_reference target: (type_name) @local.reference)
(annotation target: (type_name) @local.reference)
