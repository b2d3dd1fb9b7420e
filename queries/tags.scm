(table_declaration name: (table_name) @name) @definition.class
