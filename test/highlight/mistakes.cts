Book> Id%%, Title, {
//    ^ property.builtin
//          ^ property
//                 ^ operator
Book+ "never closed
//     ^ string
what is this
Tone? calm
// <- type
//    ^ constant
