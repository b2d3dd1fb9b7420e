Tone? calm, "very \"loud\""
// <- type
//  ^ keyword
//    ^ constant
//           ^ constant
//                ^ string.escape
Audit= Created#!=now
// <- module
//   ^ keyword
//     ^ property
//            ^ type.builtin
//             ^ keyword
//              ^ punctuation.special
//               ^ string
Book> Id%, Title^, Tags[], Fee:decimal(8,2)=0, ...Audit
// <- type
//  ^ keyword
//    ^ property.builtin
//      ^ type.builtin
//       ^ punctuation.delimiter
//         ^ property
//              ^ keyword
//                     ^ type.builtin
//                             ^ type.builtin
//                                     ^ type.builtin
//                                          ^ number
//                                             ^ punctuation.special
//                                                ^ module
Loan> Item{Book.Id + Day:date, ~Tone, Host:"inet"
//    ^ property.builtin
//        ^ operator
//         ^ type
//              ^ property
//                 ^ punctuation.special
//                   ^ property.builtin
//                             ^ operator
//                              ^ type
//                                          ^ type.builtin
Book.Title.maxLength@ 80
// <- type
//   ^ property
//         ^ attribute
//                  ^ keyword
//                    ^ number
Book& "By {Title}"
//  ^ keyword
//     ^ string
//        ^ punctuation.special
//         ^ property
