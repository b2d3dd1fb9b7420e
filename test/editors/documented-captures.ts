// The capture names that each reader of queries documents, by query file. Of the long lists of highlight names, those
// for markup and for statements are left out.

const names = (text: string) => text.trim().split(/\s+/);
const pairs = (objects: string, parts: string) =>
  names(objects).flatMap((object) => names(parts).map((part) => `${object}.${part}`));

const injections = names('injection.content injection.language');
const locals = names('local.scope local.definition local.reference');

export const DOCUMENTED: Record<string, Record<string, string[]>> = {
  // The standard names of the tree-sitter-highlight crate. A tag is a role and any kind.
  queries: {
    highlights: names(`attribute boolean comment comment.documentation constant constant.builtin constructor embedded
      error escape function function.builtin keyword module number operator property property.builtin punctuation
      punctuation.bracket punctuation.delimiter punctuation.special string string.escape string.regexp string.special
      string.special.symbol tag type type.builtin variable variable.builtin variable.member variable.parameter`),
    injections,
    locals,
    tags: [
      'name',
      ...pairs('definition reference', 'class constant enum field implementation interface type variable'),
    ],
  },
  // :help treesitter-highlight-groups, and the guides of nvim-treesitter and nvim-treesitter-textobjects.
  'editors/neovim/queries/cts': {
    highlights: names(`variable variable.builtin variable.parameter variable.member constant constant.builtin module
      module.builtin label string string.regexp string.escape string.special string.special.symbol character boolean
      number number.float type type.builtin type.definition attribute attribute.builtin property function constructor
      operator keyword keyword.operator keyword.type keyword.modifier punctuation.delimiter punctuation.bracket
      punctuation.special comment comment.documentation tag`),
    injections,
    locals,
    folds: ['fold'],
    indents: pairs('indent', 'begin end align dedent branch ignore auto zero'),
    textobjects: pairs('attribute call class comment function parameter', 'inner outer'),
  },
  // The book's pages on themes, indents and text objects. A definition is named after the highlight that it lends.
  'editors/helix/queries': {
    highlights: names(`attribute type type.builtin type.parameter type.enum type.enum.variant constructor constant
      constant.builtin constant.character constant.character.escape constant.numeric string string.regexp
      string.special string.special.symbol comment variable variable.builtin variable.parameter variable.other.member
      label punctuation punctuation.delimiter punctuation.bracket punctuation.special keyword keyword.operator
      keyword.storage keyword.storage.type keyword.storage.modifier operator function tag namespace special`),
    injections,
    locals: names('local.scope local.definition.type.enum local.reference'),
    indents: names('indent outdent indent.always outdent.always align anchor extend extend.prevent-once'),
    textobjects: pairs('function class test parameter comment entry', 'inside around'),
  },
  // The page on language extensions.
  'editors/zed/languages/cts': {
    highlights: names(`attribute boolean comment comment.doc constant constructor embedded enum function keyword label
      number operator preproc property punctuation punctuation.bracket punctuation.delimiter punctuation.special string
      string.escape string.regex string.special string.special.symbol tag type variable variable.special variant`),
    injections,
    brackets: names('open close'),
    indents: names('indent end'),
    outline: names('name item context context.extra annotation'),
    overrides: names('string string.inclusive comment comment.inclusive'),
    textobjects: pairs('function class comment', 'inside around'),
  },
};
