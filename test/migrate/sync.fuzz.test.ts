import { expect, test } from 'vitest';
import { outputOf } from '../support/compile';
import { pusherWith } from '../support/push';
import { Random, seeds } from '../support/random';
import { migrateBy, sourceOf, WAYS } from '../support/sync';

const NAMES = ['a', 'b', 'c', 'd'];
const QUERY = `
  SELECT concat_ws(' ', 'deck', d.name, d.place, up.name) FROM deck d LEFT JOIN deck up ON up.id = d.up UNION ALL
  SELECT concat_ws(' ', 'cabin', name, no, beds) FROM cabin JOIN deck d ON d.id = deck_id UNION ALL
  SELECT concat_ws(' ', 'lock', code, name, no) FROM lock JOIN cabin c ON c.id = cabin_id JOIN deck d ON d.id = deck_id
  ORDER BY 1`;

/** Three tables whose rows come and go, swap unique values and link to each other. */
function randomSchema(random: Random) {
  const decks = random.shuffled(NAMES).slice(random.below(3));
  const places = random.shuffled([1, 2, 3, 4]);
  const cabins = random.shuffled(decks.flatMap((deck) => [`${deck}1`, `${deck}2`])).slice(0, 1 + random.below(4));
  const locks = random.shuffled(NAMES).slice(0, cabins.length - random.below(2));
  return [
    'Lock> Code, {Cabin!^ ;; Lock.sync@ true',
    'Cabin> Id%, {Deck!, No%!, Beds% ;; Cabin.unique@ DeckId, No ;; Cabin.sync@ DeckId, No',
    `Deck> Id%, Name!^, Place%${random.pick(['!^', '!^', ''])}, Up~Deck ;; Deck.sync@ Name`,
    ...decks.map(
      (name, at) => `Deck+ ${name}, ${places[at]}, ${random.oneIn(2) ? `[${random.pick(decks)}]` : ''}|${name}`,
    ),
    ...cabins.map((name) => `Cabin+ [${name[0]}], ${name[1]}, ${random.below(2)}|${name}`),
    ...locks.map((code, at) => `Lock+ ${code}, [${cabins[at]}]`),
  ].join(' ;; ');
}

test.each(seeds(8))('synced rows end up as in a fresh database: %i', async (seed) => {
  const random = new Random(seed);
  const [old, next] = [randomSchema(random), randomSchema(random)];
  const expected = await (await pusherWith(await outputOf(sourceOf(next)))).rows(QUERY);
  const { rows, sql } = await migrateBy(WAYS[seed % WAYS.length], old, next, `SELECT setval('deck_id_seq', 50)`);
  expect(await rows(QUERY), `${old}\n${next}\n${sql}`).toEqual(expected);
});
