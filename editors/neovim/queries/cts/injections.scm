; Written by "npm run generate:editors" from queries/injections.scm.

; An annotation's value that starts with a bracket is JSON.
((json) @injection.content
  (#set! injection.language "json")
  (#set! injection.include-children))

; check@ and defaultSql@ hold SQL, unless the value is quoted. The classes ignore letter case in every editor's regex dialect.
((annotation
  name: (annotation_name) @_name
  value: (annotation_value . [(text) (number)]) @injection.content)
  (#match? @_name "^([cC][hH][eE][cC][kK]|[dD][eE][fF][aA][uU][lL][tT][sS][qQ][lL])$")
  (#set! injection.language "sql")
  (#set! injection.include-children))
