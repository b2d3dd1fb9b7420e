Log> -, At:timestamp(3) with time zone, By:auth.email
//   ^ punctuation.special
//                      ^ type.builtin
//                                 ^ type.builtin
//                                             ^ punctuation.delimiter
//                                              ^ type.builtin
| CREATE VIEW v AS SELECT 4 // 2;
// <- punctuation.special
//                          ^ string
