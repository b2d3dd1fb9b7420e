(table_declaration name: (table_name) @name ">" @context) @item
(enum_declaration name: (enum_name) @name "?" @context) @item
(group_declaration name: (group_name) @name "=" @context) @item

(field name: (field_name) @name) @item
(field !name reference: (_) @name) @item
(group_use) @name @item
(enum_value) @name @item

(record table: (table_name) @context capture: (capture name: (capture_name) @name)) @item

((sql_line (sql_text) @name) @item
  (#match? @name "^ ?(CREATE|[cC]reate) "))
