import { describeFieldType } from '../schema/inspect';
import type { Enum, Field, Table } from '../schema/model';
import { describeFields, describeRelation, keyLabels, relationsOf, type Relation } from '../schema/relations';
import type { Drawable } from './drawable';

/** A table or an enum, or one of its fields or values. */
export interface Spot {
  readonly name: string;
  readonly member?: string | undefined;
}

export interface Card {
  readonly name: string;
  readonly kind: 'table' | 'external' | 'enum';
  readonly namespace: string | undefined;
  readonly description: string | undefined;
  readonly rows: readonly Row[];
  /** Whether so many refer to it that its name should stand out. */
  readonly isHub?: boolean;
}

/** A field, a compound foreign key, an enum's value, or the count of the values that are left out. */
export interface Row {
  readonly kind: 'field' | 'compound' | 'value' | 'more';
  readonly name: string;
  /** The field or value that it stands for, or starts with. */
  readonly member?: string | undefined;
  readonly keys?: readonly string[];
  /** Its type, or its target. */
  readonly type?: string;
  /** The card that `type` names. */
  readonly target?: string | undefined;
  readonly isRequired?: boolean;
  readonly tooltip?: string;
}

export interface Link {
  readonly kind: Relation['kind'] | 'enum';
  readonly from: End;
  readonly to: End;
  readonly isOneToOne: boolean;
  readonly tooltip: string;
}

export interface End {
  readonly card: string;
  /** The rows that take part. The line meets the last one, or the card's title if there is none. */
  readonly rows: readonly number[];
}

export interface Graph {
  readonly cards: readonly Card[];
  readonly links: readonly Link[];
}

const MOST_VALUES = 12;
const LEAST_FOR_HUB = 4;

export function graphOf({ tables, enums }: Drawable): Graph {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const drawn = tables.map((table) => drawTable(table, byName));
  const links = drawn.flatMap((each) => each.links);
  const referrers = new Map<string, number>();
  for (const { to } of links) referrers.set(to.card, (referrers.get(to.card) ?? 0) + 1);
  const cards = drawn.map(({ card }) => ({ ...card, isHub: (referrers.get(card.name) ?? 0) >= LEAST_FOR_HUB }));
  return among([...cards, ...enums.map(drawEnum)], links);
}

/** The cards, with the links that have both ends among them. */
export function among(cards: readonly Card[], links: readonly Link[]): Graph {
  const names = new Set(cards.map(({ name }) => name));
  return { cards, links: links.filter(({ from, to }) => names.has(from.card) && names.has(to.card)) };
}

/** A card and its own links, with the cards at their other ends. */
export function around({ cards, links }: Graph, centre: string): Graph {
  const own = links.filter(({ from, to }) => from.card === centre || to.card === centre);
  const names = new Set([centre, ...own.flatMap(({ from, to }) => [from.card, to.card])]);
  return { cards: cards.filter(({ name }) => names.has(name)), links: own };
}

function drawTable(table: Table, tables: ReadonlyMap<string, Table>): { card: Card; links: Link[] } {
  const { name, namespace, description, fields } = table;
  const relations = relationsOf(table);
  const rows = fields.map((field) => drawField(table, field, relations));
  const links = relations.map((relation): Link => {
    const tooltip = describeRelation(relation);
    const own = rowsOf(table, relation.fields);
    if (own.length > 1) {
      const { target, fields: members } = relation;
      const label = { name: describeFields(members), member: members[0], type: `→ ${target}` };
      own.push(rows.push({ kind: 'compound', ...label, keys: ['FK'], target, tooltip }) - 1);
    }
    const to = { card: relation.target, rows: rowsOf(tables.get(relation.target), relation.targetFields) };
    return { kind: relation.kind, from: { card: name, rows: own }, to, isOneToOne: relation.isOneToOne, tooltip };
  });
  fields.forEach(({ type, reference, name: field }, row) => {
    if (type.kind !== 'enum' || reference) return;
    const ends = { from: { card: name, rows: [row] }, to: { card: type.name, rows: [] } };
    links.push({ kind: 'enum', ...ends, isOneToOne: false, tooltip: `${name}.${field} → ${type.name}` });
  });
  return { card: { name, kind: table.external ? 'external' : 'table', namespace, description, rows }, links };
}

function rowsOf(table: Table | undefined, names: readonly string[]): number[] {
  return names.map((name) => table?.fields.findIndex((field) => field.name === name) ?? -1).filter((row) => row >= 0);
}

function drawField(table: Table, field: Field, relations: readonly Relation[]): Row {
  const { name, required, description } = field;
  const type = describeFieldType(field);
  const relation = relations.find(({ fields }) => fields.length === 1 && fields[0] === name);
  const reference = relation && `→ ${relation.target}.${describeFields(relation.targetFields)}`;
  const summary = [`${name}: ${type}`, required && 'required', reference].filter(Boolean).join(', ');
  return {
    kind: 'field',
    name,
    member: name,
    keys: keyLabels(table, field),
    type: relation ? `→ ${relation.target}` : type,
    target: relation?.target ?? (field.type.kind === 'enum' ? field.type.name : undefined),
    isRequired: required,
    tooltip: description === undefined ? summary : `${summary}\n${description}`,
  };
}

function drawEnum({ name, namespace, description, values }: Enum): Card {
  const shown = values.length > MOST_VALUES ? values.slice(0, MOST_VALUES - 1) : values;
  const rows = shown.map((value): Row => ({ kind: 'value', name: value, member: value, tooltip: value }));
  const rest = values.slice(shown.length);
  if (rest.length > 0) rows.push({ kind: 'more', name: `and ${rest.length} more`, tooltip: rest.join(', ') });
  return { name, kind: 'enum', namespace, description, rows };
}
