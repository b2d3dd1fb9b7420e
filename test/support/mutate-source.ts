import type { Random } from './random';

const PIECES = [
  ...'>?+&@=,|.{}~[]"\\:!^%$#*()/-1aA \t\n\r\0\u00A0\uFEFF😀',
  ...[', ', ',\n  ', '\r\n', ' // ', '//', '...', '[]', '""', '1,2', '\uD83D', 'index@ ', 'was@ {"', ':decimal(8, 2)'],
  ...['0', 'é', 'Id', ':date', ':json', '=now', '|=1', '.min@ 1'],
  ...['\n| ', '\n|\n', ' with time zone'],
];

/** One change of the kind that typing, deleting and pasting make. */
export function randomChange(random: Random, text: string) {
  const start = random.below(text.length + 1);
  const end = Math.min(text.length, start + random.pick([0, 0, 0, 1, 1, 3, 20]));
  const from = random.below(text.length + 1);
  const pasted = random.oneIn(5) ? text.slice(from, from + random.below(40)) : random.pick(PIECES);
  return { start, end, text: end > start && random.oneIn(2) ? '' : pasted };
}

export function mutated(random: Random, source: string, changes = 1 + random.below(3)) {
  let text = source;
  for (let done = 0; done < changes; done++) {
    const change = randomChange(random, text);
    text = text.slice(0, change.start) + change.text + text.slice(change.end);
  }
  return text;
}

/** Adds and removes white space around signs. That changes the meaning now and then, as in a text. */
export function respaced(random: Random, source: string) {
  const space = () => random.pick(['', '', ' ', '  ', '\t', '\u00A0']);
  return source
    .replace(/ ?([,>+|~{=!&]|\[(?!\])|(?<!\[)\]) ?/g, (whole, sign) =>
      random.oneIn(3) ? space() + sign + space() : whole,
    )
    .replace(/\n/g, () => (random.oneIn(6) ? space() + random.pick(['\r\n', '\r', '\n\n\n', '\n ']) : '\n'));
}
