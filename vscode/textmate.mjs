// The TextMate grammar, which colours a file before the server has started. It follows grammar.js, and
// test/vscode/textmate.test.ts fails if the two colour the corpus differently.

const raw = String.raw;

const SPACES = raw` \t\f\x0B\x{A0}\x{1680}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}\x{FEFF}`;
const GAP = `[${SPACES}]*+`;
const WORD = raw`[\p{L}\p{M}\p{Nd}_]++`;
const QUOTED = raw`"(?:[^"\\\n]|\\.|"")*+"`;
const NAME = `(?:${WORD}|${QUOTED})`;

const scope = (name) => ({ name: `${name}.cts` });
const SCOPES = {
  annotation: scope('entity.name.function.decorator'),
  bracket: scope('punctuation.section.brackets'),
  builtin: scope('storage.type'),
  capture: scope('variable.other.capture'),
  comment: scope('comment.line'),
  enumValue: scope('variable.other.enummember'),
  escape: scope('constant.character.escape'),
  field: scope('variable.other.property'),
  number: scope('constant.numeric'),
  placeholder: scope('punctuation.definition.template-expression'),
  separator: scope('punctuation.separator'),
  sign: scope('keyword.control'),
  sql: { name: 'meta.embedded.line.sql', patterns: [{ include: 'source.sql' }] },
  string: scope('string.quoted.double'),
  text: scope('string.unquoted'),
  type: scope('entity.name.type'),
};

const captures = (...names) => Object.fromEntries(names.map((name, index) => [index + 1, SCOPES[name]]));
const token = (name, match) => ({ ...SCOPES[name], match });
const sequence = (match, ...names) => ({ match, captures: captures(...names) });

/** Among values, only a word that is exactly `//` starts a comment. `stops` are the characters that end a value. */
const commentStart = (stops) => raw`//(?![^${SPACES}\n${stops}])`;
const word = (stops) => raw`(?!${commentStart(stops)})[^${SPACES}\n${stops}]++`;
const words = (stops) => `${word(stops)}(?:[${SPACES}]++${word(stops)})*+`;

const comment = token('comment', '//.*');
const comma = token('separator', ',');
const escape = token('escape', raw`""|\\(?:u\h{4}|.)?`);
const string = (style = 'string') => ({ ...SCOPES[style], begin: '"', end: '"(?!")|$', patterns: [escape] });
const commentAfterString = sequence(`(?<=")${GAP}(//.*)`, 'comment');
const number = (stops) =>
  token('number', raw`-?[0-9]++(?:\.[0-9]++)?(?=${GAP}(?:[${stops}]|$)|[${SPACES}]++${commentStart(stops)})`);

/** A record's value, or a default. */
function value(stops) {
  const tail = `(?:${GAP}(${words(stops)}))?`;
  return [
    string(),
    {
      begin: raw`(\[)`,
      beginCaptures: captures('bracket'),
      end: raw`(\])${tail}|$`,
      endCaptures: captures('bracket', 'text'),
      patterns: [commentAfterString, string(), comma, token('text', words(raw`,\]`)), comment],
    },
    number(stops),
    token('text', words(stops)),
  ];
}

/** After a comma at the end of a line, the list goes on in an indented line, past any indented comments. */
function list(marker, commentSigns, patterns) {
  const continuation = {
    begin: `(,)(?=${GAP}(?:$|${commentSigns.afterComma}))`,
    beginCaptures: captures('separator'),
    end: `^(?![${SPACES}]++(?:${commentSigns.onOwnLine}))`,
    patterns: [token('comment', '(?://|#).*')],
  };
  return {
    begin: `^${GAP}(${NAME})${GAP}(${marker})`,
    beginCaptures: captures('type', 'sign'),
    end: `$|^(?![${SPACES}])`,
    patterns: [continuation, comma, ...patterns],
  };
}

const members = list('[>=]', { afterComma: '//', onOwnLine: '//|#' }, [
  comment,
  sequence(raw`(\.\.\.)${GAP}(${NAME})?`, 'sign', 'type'),
  sequence(raw`([{~])${GAP}(?:(${NAME})(?:${GAP}(\.)${GAP}(${NAME})?)?)?`, 'sign', 'type', 'separator', 'field'),
  sequence(raw`(:)${GAP}(${QUOTED})`, 'builtin', 'builtin'),
  sequence(
    raw`(:(?:${GAP}${WORD})*+)${GAP}(\.)?((?:${GAP}(?:${WORD}|\([^()]*\)))*+)`,
    'builtin',
    'separator',
    'builtin',
  ),
  {
    begin: `(=)${GAP}`,
    beginCaptures: captures('sign'),
    end: raw`(?!\G)|(?=,|$|${commentStart(',')})`,
    patterns: value(','),
  },
  token('builtin', raw`[%$#@?*]|\[\]`),
  token('sign', '[!^+-]'),
  token('field', NAME),
]);

const enumeration = list(raw`\?`, { afterComma: commentStart(','), onOwnLine: commentStart(',') }, [
  commentAfterString,
  string('enumValue'),
  token('enumValue', words(',')),
  comment,
]);

const link = sequence(
  raw`(\[)${GAP}(${WORD})${GAP}(\])(?=${GAP}(?:[,|]|$|${commentStart(',|')}))`,
  'bracket',
  'capture',
  'bracket',
);

const record = {
  begin: raw`^${GAP}(${NAME})${GAP}(\+)`,
  beginCaptures: captures('type', 'sign'),
  end: raw`(\|)${GAP}(${NAME})?(?:${GAP}(=)${GAP}([^${SPACES}\n,|/]++)?)?${GAP}(//.*)?.*|$`,
  endCaptures: captures('sign', 'capture', 'sign', 'number', 'comment'),
  patterns: [commentAfterString, comma, link, ...value(',|'), comment],
};

const json = {
  begin: raw`\G${GAP}([\[{])`,
  beginCaptures: captures('text'),
  end: '$',
  patterns: [string(), token('text', words('"')), comment],
};

const annotationStart = (name) =>
  raw`^${GAP}(?:(${NAME})${GAP}(\.)${GAP}(?:(${NAME})${GAP}(\.)${GAP})?)?(${name})${GAP}(@)`;

const annotation = {
  begin: annotationStart(NAME),
  beginCaptures: captures('type', 'separator', 'field', 'separator', 'annotation', 'sign'),
  end: '$',
  patterns: [json, string(), comma, number(','), token('text', words(',')), comment],
};

const SQL_ANNOTATIONS =
  '(?i:check|defaultSql)|computed|exclude|foreignKey|index|partitionBy|primaryKey|unique|uniqueIndex';

/** Its value is captured whole, so that SQL's grammar cannot run on into the comment or the next line. */
const sqlAnnotation = {
  ...annotation,
  begin: annotationStart(SQL_ANNOTATIONS),
  patterns: [
    sequence(
      raw`\G${GAP}(?![\[{]|${QUOTED}${GAP}(?:$|${commentStart(',')}))((?:${GAP}(?:,|${QUOTED}|".*|${words(',')}))++)`,
      'sql',
    ),
    ...annotation.patterns,
  ],
};

const bar = raw`^${GAP}\| ?`;

/** `while` ends the block with its last bar, even inside a string or a comment of SQL's. */
const sqlBlock = {
  begin: bar,
  while: bar,
  captures: { 0: SCOPES.sign },
  contentName: 'meta.embedded.block.sql',
  patterns: SCOPES.sql.patterns,
};

const placeholder = {
  begin: raw`(\{)`,
  beginCaptures: captures('placeholder'),
  end: raw`(\})|(?=\{|"(?!")|$)`,
  endCaptures: captures('placeholder'),
  patterns: [token('field', raw`(?:[^"\\{}.\n]|\\.|"")++`), token('separator', raw`\.`)],
};

const display = {
  begin: `^${GAP}(${NAME})${GAP}(&)`,
  beginCaptures: captures('type', 'sign'),
  end: '$',
  patterns: [{ ...string(), patterns: [escape, placeholder] }, comment],
};

export const textMateGrammar = {
  name: 'CTS',
  scopeName: 'source.cts',
  patterns: [
    sequence(`^${GAP}((?://|#).*)`, 'comment'),
    members,
    enumeration,
    record,
    sqlAnnotation,
    annotation,
    display,
    sqlBlock,
  ],
};
