; Outside a display format, "{" has no partner.
("[" @open "]" @close)
(placeholder "{" @open "}" @close)
("\"" @open "\"" @close)
