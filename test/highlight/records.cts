Book+ https://a.example, 12.50, [sea, verse]|tides=7 // note
// <- type
//  ^ keyword
//          ^ string
//                       ^ number
//                              ^ punctuation.bracket
//                               ^ string
//                                          ^ punctuation.special
//                                           ^ variable
//                                                 ^ number
//                                                      ^ comment
Loan+ [tides], [Draft] Plan, "a\nb"
//     ^ variable
//              ^ string
//                             ^ string.escape
