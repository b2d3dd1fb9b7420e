// What each reader of queries calls the captures of editors/shared. A name that has no row stays as it is.

const READERS = ['standard', 'neovim', 'helix', 'zed'];

// prettier-ignore
const NAMES = {
  table:      ['type',                  'type',                  'type',                      'type'],
  enum:       ['type',                  'type.definition',       'type.enum',                 'enum'],
  enum_value: ['constant',              'constant',              'type.enum.variant',         'variant'],
  group:      ['module',                'module',                'namespace',                 'constructor'],
  key:        ['property.builtin',      'variable.builtin',      'variable.builtin',          'variable.special'],
  field:      ['property',              'variable.member',       'variable.other.member',     'property'],
  suffix:     ['type.builtin',          'type.builtin',          'type.builtin',              'string.special.symbol'],
  mark:       ['keyword',               'keyword.modifier',      'keyword.storage.modifier',  'keyword'],
  reference:  ['operator',              'operator',              'operator',                  'operator'],
  capture:    ['variable',              'label',                 'label',                     'label'],
  annotation: ['attribute',             'attribute',             'attribute',                 'attribute'],
  marker:     ['keyword',               'keyword',               'keyword',                   'keyword'],
  number:     ['number',                'number',                'constant.numeric',          'number'],
  escape:     ['string.escape',         'string.escape',         'constant.character.escape', 'string.escape'],
  sign:       ['punctuation.special',   'punctuation.special',   'punctuation.special',       'punctuation.special'],
  bracket:    ['punctuation.bracket',   'punctuation.bracket',   'punctuation.bracket',       'punctuation.bracket'],
  delimiter:  ['punctuation.delimiter', 'punctuation.delimiter', 'punctuation.delimiter',     'punctuation.delimiter'],
};

function nameFor(reader, name) {
  if (Object.hasOwn(NAMES, name)) return NAMES[name][READERS.indexOf(reader)];
  return reader === 'neovim' ? name.replace(/\.inside$/, '.inner').replace(/\.around$/, '.outer') : name;
}

/** A query in the reader's own capture names. */
export function renameCaptures(query, reader) {
  return query.replace(/(?<=\s@)[\w.]+/g, (name) => nameFor(reader, name));
}
