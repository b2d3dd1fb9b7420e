; Written by "npm run generate:editors" from queries/injections.scm.

; An annotation's value that starts with a bracket is JSON.
((json) @injection.content
  (#set! injection.language "json")
  (#set! injection.include-children))

; A statement spans several SQL lines, so they are parsed together, without their bars.
((sql_text) @injection.content
  (#set! injection.language "sql")
  (#set! injection.combined))

; These annotations hold SQL, unless the value is wholly quoted. Version 1 takes its names in any letter case, and the
; classes say so in every editor's regex dialect.
((annotation
  name: (annotation_name) @_name
  value: [(annotation_value . [(text) (number)]) (annotation_value . (string) . (_))] @injection.content)
  (#match? @_name "^([cC][hH][eE][cC][kK]|[dD][eE][fF][aA][uU][lL][tT][sS][qQ][lL]|computed|exclude|foreignKey|index|partitionBy|primaryKey|unique|uniqueIndex)$")
  (#set! injection.language "sql")
  (#set! injection.include-children))
