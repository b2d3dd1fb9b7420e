Tone? calm
// <- definition.enum
//    ^ definition.constant
Audit= Created#
// <- definition.interface
Book> Id%, {Shelf, ~Tone, ...Audit
// <- definition.class
//    ^ definition.field
//          ^ reference.class
//                  ^ reference.type
//                           ^ reference.implementation
Book+ [top], calm|tides
// <- reference.class
//     ^ reference.variable
//                ^ definition.variable
Book.description@ One copy
// <- reference.type
