import type { Card, Spot } from './graph';

const plain = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[\p{M}\s_]/gu, '')
    .toLowerCase();

/**
 * The tables, enums, fields and values that match, best first. Case, accents, spaces and underscores do not count.
 * `Order.date` looks in the tables or namespaces that match `Order`.
 */
export function find(cards: readonly Card[], query: string): Spot[] {
  const wanted = plain(query);
  if (wanted === '') return [];
  const dot = wanted.lastIndexOf('.');
  const rankOf = (name: string, owner = ''): number => {
    const text = plain(name);
    const isQualified = dot >= 0 && !text.includes(wanted) && plain(owner).includes(wanted.slice(0, dot));
    const part = isQualified ? wanted.slice(dot + 1) : wanted;
    return text === part ? 0 : text.startsWith(part) ? 1 : text.includes(part) ? 2 : Infinity;
  };
  return cards
    .flatMap(({ name, namespace, rows }) => [
      { spot: { name }, rank: rankOf(name, namespace) },
      ...rows
        .filter(({ kind }) => kind === 'field' || kind === 'value')
        .map(({ name: member }) => ({ spot: { name, member }, rank: 3 + rankOf(member, name) })),
    ])
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ spot }) => spot);
}
