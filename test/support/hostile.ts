import { HOSTILE, quoted } from './random-values';

const TEXTS = [
  ...new Set(
    [
      ...HOSTILE,
      'direction TB',
      '*/ alert(1) /*',
      '<script>alert(1)</script>',
      ']]>',
      '%%{init: {}}%%',
      'PK',
      'end',
      'style',
      '#35;',
      '**b**',
      'a~b~',
    ].map((text) => text.normalize()),
  ),
];

/** For each hostile text, a schema that has it in a table's, an enum's and a field's name, an enum value and each description. */
export const HOSTILE_SCHEMAS = TEXTS.map((text) => {
  const [table, enumeration, field, value] = [`T${text}t`, `E${text}e`, text, text].map(quoted);
  const descriptions = [table, enumeration, `${table}.${field}`].map((subject) => `${subject}.description@ ${value}`);
  return {
    text,
    source: [
      `${enumeration}? ${value}, other`,
      `${table}> Id%, ${field}~${enumeration}, Up~${table}`,
      ...descriptions,
    ].join('\n'),
  };
});
