/** Says why a rename would harm the schema. */
export class RenameRefusal extends Error {}
