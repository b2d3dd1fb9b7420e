[(table_declaration) (enum_declaration) (group_declaration)] @indent

; A list that ends in a comma goes on in the next line.
[(table_declaration "," .) (enum_declaration "," .) (group_declaration "," .)] @extend
