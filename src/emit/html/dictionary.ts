import { describeFieldType } from '../../schema/inspect';
import type { Enum, Field, Named, Schema, Table } from '../../schema/model';
import { relationsOf } from '../../schema/relations';
import { anchorOf } from './anchors';
import { linkTo, linkToFields, rulesOfField, rulesOfTable } from './rules';
import { code, joined, tag, type Content } from './tags';

/** An entry for each table and enum. It is plain HTML, so it can be searched and printed, and needs no script. */
export function dictionaryOf({ tables, enums, extensions = [], statements = [] }: Schema): Content {
  const uses = usesOf(tables);
  return [
    contentsOf([...tables, ...enums]),
    tables.map((table) => tableEntry(table, uses.get(table.name) ?? [])),
    enums.map((each) => enumEntry(each, uses.get(each.name) ?? [])),
    extensions.length > 0 && tag('section', {}, tag('h2', {}, 'Extensions'), joined(extensions.map(code), ' ')),
    statements.length > 0 &&
      tag(
        'section',
        {},
        tag('h2', {}, 'SQL'),
        statements.map((statement) => tag('pre', {}, `${statement};`)),
      ),
  ];
}

/** What refers to each table and enum. */
function usesOf(tables: readonly Table[]): Map<string, Content[]> {
  const uses = new Map<string, Content[]>();
  const add = (name: string, use: Content): void => void (uses.get(name)?.push(use) ?? uses.set(name, [use]));
  for (const table of tables) {
    for (const relation of relationsOf(table)) {
      const notes = [...(relation.isOneToOne ? ['one to one'] : []), `on delete ${relation.onDelete}`];
      add(relation.target, [linkToFields(table.name, relation.fields), ' ', tag('small', {}, notes.join(', '))]);
    }
    for (const { name, type } of table.fields) if (type.kind === 'enum') add(type.name, linkTo(table.name, name));
  }
  return uses;
}

function contentsOf(entries: readonly (Table | Enum)[]): Content {
  const namespaces = [...new Set(entries.map(({ namespace }) => namespace))];
  const lists = namespaces.map((namespace) => {
    const names = entries.filter((entry) => entry.namespace === namespace).map(({ name }) => name);
    return [
      (namespaces.length > 1 || namespace !== undefined) && tag('h3', {}, namespace ?? 'public'),
      tag(
        'ul',
        {},
        names.sort(new Intl.Collator('en').compare).map((name) => tag('li', {}, linkTo(name))),
      ),
    ];
  });
  return tag('nav', { 'aria-label': 'Contents' }, lists);
}

function entry(subject: Table | Enum, kind: string | undefined, ...content: Content[]): Content {
  const { name, sqlName, namespace, description } = subject;
  const inSql = namespace === undefined ? sqlName : `${namespace}.${sqlName}`;
  return tag(
    'section',
    { id: anchorOf(name) },
    tag('h2', {}, linkTo(name), kind && [' ', tag('small', {}, kind)], inSql !== name && [' ', code(inSql)]),
    description !== undefined && tag('p', {}, description),
    content,
  );
}

function list(title: string, items: readonly Content[]): Content {
  return (
    items.length > 0 && [
      tag('h3', {}, title),
      tag(
        'ul',
        {},
        items.map((item) => tag('li', {}, item)),
      ),
    ]
  );
}

function tableEntry(table: Table, uses: readonly Content[]): Content {
  const head = tag(
    'tr',
    {},
    ['Field', 'Type', 'Details'].map((title) => tag('th', { scope: 'col' }, title)),
  );
  const rows = table.fields.map((field) => fieldRow(field, table));
  return entry(
    table,
    table.external && 'external',
    tag('table', {}, tag('thead', {}, head), tag('tbody', {}, rows)),
    list('Constraints and indexes', rulesOfTable(table)),
    list('Referred to by', uses),
  );
}

function fieldRow(field: Field, table: Table): Content {
  const { name, type, array, description } = field;
  return tag(
    'tr',
    { id: anchorOf(table.name, name) },
    tag('th', { scope: 'row' }, name, sqlNameOf(field)),
    tag('td', {}, type.kind === 'enum' ? [linkTo(type.name), array && '[]'] : describeFieldType(field)),
    tag('td', {}, description !== undefined && tag('p', {}, description), rulesOfField(field, table)),
  );
}

function sqlNameOf({ name, sqlName }: Named): Content {
  return sqlName !== name && [' ', tag('small', {}, sqlName)];
}

function enumEntry(subject: Enum, uses: readonly Content[]): Content {
  return entry(subject, 'enum', tag('p', {}, joined(subject.values.map(code), ' ')), list('Used by', uses));
}
