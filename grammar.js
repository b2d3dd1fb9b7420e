/**
 * @file The grammar of CTS (Concise Table Schema).
 * @license MIT
 *
 * Every text parses. Each rule accepts its own half-typed forms, and what fits nowhere becomes an
 * `invalid` token that ends with its line at the latest. So tree-sitter's error recovery, which can
 * swallow later lines and differs between runtimes, never runs.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const SPACES = String.raw` \t\f\v\u00A0\u1680\u2000-\u200A\u202F\u205F\u3000\uFEFF`;
const BLANKS = String.raw`${SPACES}\r\n`;
const LINE_END = String.raw`(\r\n|\r|\n)`;
const WORD = String.raw`[\p{L}\p{M}\p{Nd}_]+`;
const QUOTED = String.raw`"([^"\\\r\n]|\\[^\r\n]|"")*"`;
const NAME = `(${WORD}|${QUOTED})`;

// Lexical precedence: a higher token wins over a longer one.
const LEX = { invalid: -1, overComment: 1, inString: 2, inPlaceholder: 3 };

module.exports = grammar({
  name: 'cts',

  extras: () => [pattern(`[${SPACES}]`)],

  inline: ($) => [
    $._line,
    $._key,
    $._member,
    $._field_head,
    $._field_type,
    $._value,
    $._list_item,
    $._enum_member,
    $._quoted_value,
  ],

  supertypes: ($) => [$._declaration],

  rules: {
    source_file: ($) => seq(repeat(choice(seq(optional($._line), $._line_end), $.sql_block)), optional($._line)),

    _line: ($) => choice(seq($._declaration, optional($.comment)), $.comment, alias($._hash_comment, $.comment)),

    _declaration: ($) =>
      choice(
        $.table_declaration,
        $.enum_declaration,
        $.group_declaration,
        $.record,
        $.annotation,
        $.display_format,
        $.invalid_line,
      ),

    // Tables and field groups

    table_declaration: ($) =>
      prec.right(
        seq(field('name', alias($._name, $.table_name)), '>', optional(seq($._key, optional($._more_members)))),
      ),

    _key: ($) =>
      choice(field('key', $._member), seq(field('key', $.no_key), optional(alias($._invalid_item, $.invalid)))),

    no_key: () => '-',

    group_declaration: ($) =>
      prec.right(
        seq(
          field('name', alias($._name, $.group_name)),
          '=',
          optional(seq(field('member', $._member), optional($._more_members))),
        ),
      ),

    _more_members: ($) => {
      const member = field('member', $._member);
      return restOfList($, member, member, choice($.comment, alias($._hash_comment, $.comment)));
    },

    _member: ($) => choice($.field, $.compound_key, $.group_use, alias($._invalid_item, $.invalid)),

    compound_key: ($) => seq($.field, repeat1(seq('+', optional(choice($.field, alias($._invalid_item, $.invalid)))))),

    group_use: ($) =>
      seq('...', optional(field('name', alias($._name, $.group_name))), optional(alias($._invalid_item, $.invalid))),

    field: ($) =>
      seq(
        $._field_head,
        optional($.array_suffix),
        repeat(choice($.required_mark, $.unique_mark)),
        optional(choice(field('default', $.default_value), alias($._invalid_item, $.invalid))),
      ),

    _field_head: ($) => {
      const name = field('name', alias($._name, $.field_name));
      const reference = field('reference', choice($.parent_reference, $.lookup_reference));
      return choice(
        seq(name, optional($._field_type), optional(reference)),
        seq(optional(name), reference, $._field_type),
        reference,
      );
    },

    _field_type: ($) => field('type', choice($.type_suffix, $.named_type)),

    type_suffix: () => token(choice('%', '$', '#', '#@', '@#', '@', '?', '*')),

    // As in SQL, a name may be qualified or have several words: `auth.email`, `timestamp(3) with time zone`.
    named_type: ($) => {
      const word = field('name', alias($._word, $.builtin_type));
      const bare = seq(
        word,
        choice(repeat(word), seq('.', optional(word))),
        optional(seq(field('arguments', $.type_arguments), repeat(word))),
      );
      return seq(':', optional(choice(bare, field('name', $.native_type))));
    },

    type_arguments: () => /\([^()\r\n]*\)/,

    native_type: () => pattern(QUOTED),

    parent_reference: ($) => seq('{', optional(referenceTarget($, $.table_name))),

    lookup_reference: ($) => seq('~', optional(referenceTarget($, $.type_name))),

    array_suffix: () => '[]',

    required_mark: () => '!',

    unique_mark: () => '^',

    default_value: ($) =>
      prec.right(
        seq(
          '=',
          optional(
            choice(
              $.number,
              alias(choice($._item_words, $._item_slash_word), $.text),
              alias($._long_default, $.text),
              seq($.string, optional(alias($._invalid_item, $.invalid))),
              $.unclosed_string,
              $.link,
              $.list,
              $.unclosed_list,
              alias($._bracketed_default, $.bracketed_text),
            ),
          ),
        ),
      ),

    _long_default: ($) => seq(choice($.number, $._item_words, $._item_slash_word), $._item_tail),

    _bracketed_default: ($) => prec(1, seq(choice($.link, $.list), alias($._item_tail, $.text))),

    _item_tail: ($) => prec.right(repeat1(choice($._more_item_words, $._item_slash_word))),

    // Enums

    enum_declaration: ($) =>
      prec.right(
        seq(field('name', alias($._name, $.enum_name)), '?', optional(seq($._enum_member, optional($._more_values)))),
      ),

    _more_values: ($) => restOfList($, $._enum_member, choice($._enum_member, $.misplaced_declaration), $.comment),

    _enum_member: ($) =>
      choice(
        field('value', $.enum_value),
        seq(field('value', alias($.string, $.enum_value)), optional(alias($._invalid_item, $.invalid))),
        $.unclosed_string,
        alias($._stray_comma, $.invalid),
      ),

    enum_value: ($) => seq(choice($._enum_words, $._item_slash_word), optional($._item_tail)),

    misplaced_declaration: () =>
      token(
        prec(
          LEX.overComment,
          pattern(String.raw`(${NAME}([${SPACES}]*[>?+&=]|(\.${NAME})*[${SPACES}]*@)|#[${SPACES}])[^\r\n]*`),
        ),
      ),

    // Records

    record: ($) =>
      seq(
        field('table', alias($._name, $.table_name)),
        '+',
        optional($._value),
        repeat(seq(',', optional($._value))),
        optional(field('capture', $.capture)),
      ),

    _value: ($) =>
      choice(
        field(
          'value',
          choice(
            $.number,
            alias(choice($._value_words, $._value_slash_word), $.text),
            alias($._long_value, $.text),
            $.link,
            $.list,
            $.unclosed_list,
            $.bracketed_text,
            $.unclosed_string,
          ),
        ),
        seq(field('value', $.string), optional(alias($._invalid_value, $.invalid))),
      ),

    _long_value: ($) => seq(choice($.number, $._value_words, $._value_slash_word), $._value_tail),

    _value_tail: ($) => repeat1(choice($._more_value_words, $._value_slash_word)),

    bracketed_text: ($) => seq(choice($.link, $.list), alias($._value_tail, $.text)),

    // Only the schema can tell a link to a captured record from a list of one word.
    link: ($) => prec(1, seq('[', field('name', alias($._word, $.capture_name)), ']')),

    list: ($) => seq(listStart($), ']'),

    unclosed_list: ($) => prec.right(listStart($)),

    _list_item: ($) =>
      choice(
        alias(choice($._word, $._list_words, $._list_slash_word), $.text),
        alias($._long_list_item, $.text),
        seq($.string, optional(alias($._invalid_list_item, $.invalid))),
        $.unclosed_string,
      ),

    _long_list_item: ($) =>
      prec.right(
        seq(
          choice($._word, $._list_words, $._list_slash_word),
          repeat1(choice($._more_list_words, $._list_slash_word)),
        ),
      ),

    capture: ($) =>
      seq(
        '|',
        optional(field('name', alias($._name, $.capture_name))),
        optional(seq('=', optional(field('key', $.key_value)))),
        optional($.invalid),
      ),

    key_value: () => pattern(`[^${BLANKS},|/]+`),

    // Annotations

    annotation: ($) =>
      seq(
        optional(
          seq(
            field('target', alias($._name, $.type_name)),
            '.',
            optional(seq(field('field', alias($._name, $.field_name)), '.')),
          ),
        ),
        field('name', alias($._name, $.annotation_name)),
        '@',
        optional(field('value', choice($.annotation_value, $.json))),
      ),

    // Split at commas, so that the fields which `index@` and `unique@` list are nodes.
    annotation_value: ($) => {
      const piece = choice($._quoted_value, $.number, alias($._item_slash_word, $.text), ',');
      return seq(
        choice(piece, alias($._first_annotation_words, $.text)),
        repeat(choice(piece, alias($._enum_words, $.text))),
      );
    },

    // Finds only the strings, inside which `//` is no comment. Text that is not JSON after all stays text.
    json: ($) => seq($._json_start, repeat(choice($._quoted_value, $._json_words, $._json_slash_word))),

    // Display formats

    display_format: ($) =>
      seq(
        field('table', alias($._name, $.table_name)),
        '&',
        choice(
          seq(optional(field('format', $.format_string)), optional($.invalid)),
          field('format', alias($._unclosed_format, $.unclosed_string)),
        ),
      ),

    format_string: ($) => seq('"', repeat($._format_part), closingQuote()),

    _unclosed_format: ($) => seq('"', repeat($._format_part)),

    _format_part: ($) => choice($._format_text, $.escape_sequence, $.placeholder),

    placeholder: ($) =>
      prec.right(
        seq(
          inPlaceholder('{'),
          repeat(choice(alias($._path_step, $.field_name), inPlaceholder('.'))),
          optional(inPlaceholder('}')),
        ),
      ),

    // SQL lines

    sql_block: ($) => prec.right(repeat1($.sql_line)),

    sql_line: ($) => seq('|', optional($.sql_text)),

    // With its line end, so that an editor which joins these for an SQL parser keeps the lines apart.
    sql_text: () => token.immediate(prec(LEX.inString, pattern(String.raw`[^\r\n]*${LINE_END}|[^\r\n]+`))),

    // Lines that declare nothing

    invalid_line: ($) =>
      choice(
        $.invalid,
        seq(
          alias($._name, $.type_name),
          optional(
            seq(
              '.',
              optional(
                seq(alias($._name, $.field_name), optional(seq('.', optional(alias($._name, $.annotation_name))))),
              ),
            ),
          ),
          optional($.invalid),
        ),
      ),

    // Strings

    _quoted_value: ($) => choice($.string, $.unclosed_string),

    string: ($) => seq('"', repeat(choice($._string_text, $.escape_sequence)), closingQuote()),

    unclosed_string: ($) => seq('"', repeat(choice($._string_text, $.escape_sequence))),

    escape_sequence: () => token.immediate(prec(LEX.inString, /""|\\(u[0-9a-fA-F]{4}|[^\r\n])?/)),

    _string_text: () => token.immediate(prec(LEX.inString, /[^"\\\r\n]+/)),

    _format_text: () => token.immediate(prec(LEX.inString, /[^"\\{\r\n]+/)),

    _path_step: () => token.immediate(prec(LEX.inPlaceholder, /([^"\\{}.\r\n]|\\[^\r\n]|"")+/)),

    // Tokens. Of two that match the same text, the earlier one wins.

    _name: () => pattern(NAME),

    _word: () => pattern(WORD),

    number: () => /-?[0-9]+(\.[0-9]+)?/,

    _value_words: () => words(',|', '"\\['),
    _more_value_words: () => words(',|'),
    _value_slash_word: () => slashWord(',|'),

    _list_words: () => words(',\\]', '"'),
    _more_list_words: () => words(',\\]'),
    _list_slash_word: () => slashWord(',\\]'),

    _item_words: () => words(',', '"\\['),
    _enum_words: () => words(',', '"'),
    _first_annotation_words: () => words(',', '"\\[{'),
    _more_item_words: () => words(','),
    _item_slash_word: () => slashWord(','),

    _json_start: () => /\[|\{/,
    _json_words: () => words('"'),
    _json_slash_word: () => slashWord('"'),

    comment: () => /\/\/[^\r\n]*/,

    _hash_comment: () => /#[^\r\n]*/,

    _line_end: () => pattern(LINE_END),

    _indented_line: () => pattern(`${LINE_END}[${SPACES}]+`),

    invalid: () => invalidUpTo(''),
    _invalid_item: () => invalidUpTo(','),
    _invalid_value: () => invalidUpTo(',|'),
    _invalid_list_item: () => invalidUpTo(',\\]'),
    _stray_comma: () => token(prec(LEX.invalid, /,[^,\r\n]*/)),
  },
});

/** @param {string} source */
function pattern(source) {
  return new RustRegex(source);
}

/**
 * A run of words. It ends before a word that starts with a slash, which may be a comment.
 *
 * @param {string} stops characters that end the value
 * @param {string} notFirst characters that start another kind of value
 */
function words(stops, notFirst = '') {
  const rest = `[^${BLANKS}${stops}]*`;
  return pattern(`[^${BLANKS}${stops}/${notFirst}]${rest}([${SPACES}]+[^${BLANKS}${stops}/]${rest})*`);
}

/**
 * Any word that starts with a slash, except `//` itself.
 *
 * @param {string} stops characters that end the value
 */
function slashWord(stops) {
  const character = `[^${BLANKS}${stops}]`;
  return token(prec(LEX.overComment, pattern(`/([^${BLANKS}${stops}/]${character}*|/${character}+)?`)));
}

/**
 * Never offer this where a run of words or part of a string may start: while the lexer looks past the end of one, this would win.
 *
 * @param {string} stops characters at which parsing resumes
 */
function invalidUpTo(stops) {
  return token(prec(LEX.invalid, pattern(String.raw`[^${BLANKS}][^\r\n${stops}]*`)));
}

/**
 * What follows a list's first item. After a comma, the list goes on in an indented line.
 *
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} item
 * @param {RuleOrLiteral} itemAtLineStart
 * @param {RuleOrLiteral} commentLine
 */
function restOfList($, item, itemAtLineStart, commentLine) {
  const comments = seq(optional($.comment), repeat(seq($._indented_line, commentLine)));
  const next = seq(',', choice(item, seq(comments, $._indented_line, itemAtLineStart)));
  const last = seq(',', comments, optional($._indented_line));
  return prec.right(choice(seq(repeat1(next), optional(last)), last));
}

/**
 * @param {GrammarSymbols<string>} $
 * @param {SymbolRule<string>} targetName
 */
function referenceTarget($, targetName) {
  return seq(
    field('target', alias($._name, targetName)),
    optional(seq('.', optional(field('field', alias($._name, $.field_name))))),
  );
}

/** @param {GrammarSymbols<string>} $ */
function listStart($) {
  return seq('[', optional($._list_item), repeat(seq(',', optional($._list_item))));
}

function closingQuote() {
  return alias(token.immediate(prec(LEX.inString, '"')), '"');
}

/** @param {string} character */
function inPlaceholder(character) {
  return alias(token.immediate(prec(LEX.inPlaceholder, character)), character);
}
