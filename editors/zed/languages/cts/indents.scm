[(table_declaration) (enum_declaration) (group_declaration)] @indent
