[(table_declaration) (enum_declaration) (group_declaration)] @fold

(record)+ @fold
(annotation)+ @fold
