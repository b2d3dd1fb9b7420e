; A field or a value is a parameter, and the comma after it is around it.
(table_declaration key: (_) @parameter.inside @parameter.around . ","? @parameter.around)
(table_declaration member: (_) @parameter.inside @parameter.around . ","? @parameter.around)
(group_declaration member: (_) @parameter.inside @parameter.around . ","? @parameter.around)
(enum_declaration value: (_) @parameter.inside @parameter.around . ","? @parameter.around)
(record value: (_) @parameter.inside @parameter.around . ","? @parameter.around)
