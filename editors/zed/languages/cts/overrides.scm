[(string) (format_string)] @string
(unclosed_string) @string.inclusive
(comment) @comment.inclusive
