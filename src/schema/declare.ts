import type { Declaration, EnumDeclaration, MembersDeclaration } from '../syntax/declarations';
import { error, firstOne, show, warning } from '../syntax/problem';
import { normalize } from '../syntax/quoting';
import type { FileSet } from './files/set';
import { reportDuplicate } from './lookup';
import type { Reuse } from './reuse';
import { checkLabel } from './sql-names';
import { NONE, type EnumSymbol, type Scope, type TableSymbol, type TypeSymbol } from './symbols';
import { countMisseparated } from './text';

const PATTERN_STEPS = 50_000_000;

/** Sorts the declarations by kind, and makes a symbol for each that has a name. */
export function declare(
  { text, files, declarations, pieces, csvFiles, problems }: FileSet,
  reuse: Reuse | undefined,
): Scope {
  const scope: Scope = {
    text,
    files,
    declarations,
    pieces,
    csvFiles,
    problems: [...problems],
    types: new Map(),
    groups: new Map(),
    tables: [],
    allGroups: [],
    enums: [],
    annotationLines: [],
    displayLines: [],
    recordLines: [],
    sqlLines: [],
    statements: [],
    created: new Map(),
    lostStatement: false,
    mentions: [],
    brokenNames: new Set(),
    schema: {
      annotations: undefined,
      version: '1.2',
      naming: undefined,
      extensions: new Map(),
      ignored: new Set(),
      outputs: [],
      indexesReferences: true,
    },
    captures: new Map(),
    links: [],
    displaySteps: [],
    patternBudget: PATTERN_STEPS,
  };
  for (const declaration of declarations) {
    for (const problem of declaration.problems) scope.problems.push(problem);
    switch (declaration.kind) {
      case 'table':
        scope.tables.push(register(scope, scope.types, reuse?.kept.get(declaration) ?? tableSymbol(declaration)));
        break;
      case 'group':
        scope.allGroups.push(register(scope, scope.groups, tableSymbol(declaration)));
        break;
      case 'enum':
        scope.enums.push(register(scope, scope.types, enumSymbol(scope, declaration)));
        break;
      case 'annotation':
        scope.annotationLines.push(declaration);
        break;
      case 'display':
        scope.displayLines.push(declaration);
        break;
      case 'record':
        scope.recordLines.push(declaration);
        break;
      case 'sql':
        scope.sqlLines.push(declaration);
        break;
      case 'invalid':
        break;
    }
    if (declaration.problems.length > 0) markNamesBroken(scope, declaration);
  }
  return scope;
}

function register<Symbol extends TypeSymbol>(scope: Scope, names: Map<string, TypeSymbol>, symbol: Symbol): Symbol {
  const { name } = symbol.declaration;
  const first = names.get(name.text)?.declaration;
  if (first)
    reportDuplicate(
      scope,
      name,
      first.name,
      `There is already ${first.kind === 'enum' ? 'an' : 'a'} ${first.kind} named ${show(name.text)}.`,
    );
  else names.set(name.text, symbol);
  return symbol;
}

function tableSymbol(declaration: MembersDeclaration): TableSymbol {
  const name = declaration.name.text;
  const model = {
    name,
    sqlName: name,
    fields: NONE,
    key: NONE,
    uniques: NONE,
    indexes: NONE,
    checks: NONE,
    annotations: NONE,
    records: NONE,
  };
  return {
    kind: 'table',
    declaration,
    model,
    fields: [],
    fieldsByName: new Map(),
    references: [],
    isReusable: true,
    isKept: false,
    keyLength: 0,
    statedKey: undefined,
    key: NONE,
    recordFields: NONE,
    constraints: [],
    firstBrokenField: undefined,
    records: [],
    annotations: undefined,
  };
}

function enumSymbol(scope: Scope, declaration: EnumDeclaration): EnumSymbol {
  const values = new Map<string, string>();
  const valuesInAnyCase = new Map<string, string | null>();
  const places = new Map<string, EnumDeclaration['values'][number]>();
  for (const value of declaration.values) {
    if (value.kind === 'broken') continue;
    const key = normalize(value.text);
    const first = places.get(key);
    if (first) {
      scope.problems.push(
        error('duplicate-value', value, `The value ${show(value.text)} is listed twice.`, {
          hint: 'Remove one of them.',
          related: firstOne(first),
        }),
      );
      continue;
    }
    checkLabel(scope, value.text, value, 'value');
    places.set(key, value);
    values.set(key, value.text);
    valuesInAnyCase.set(key.toLowerCase(), valuesInAnyCase.has(key.toLowerCase()) ? null : value.text);
  }
  const [only] = declaration.values;
  if (declaration.values.length === 1 && only?.kind === 'bare' && countMisseparated(only.text) > 1) {
    scope.problems.push(
      warning('wrong-separator', only, `${show(only.text)} is one value.`, {
        hint: 'Separate values with commas, or quote this one if it is meant so.',
      }),
    );
  }
  const name = declaration.name.text;
  return {
    kind: 'enum',
    declaration,
    model: { name, sqlName: name, values: [...values.values()], annotations: [] },
    values,
    valuesInAnyCase,
    annotations: undefined,
  };
}

/** Remembers what a broken line may have meant to declare: its first name, or one that a stray comma swallowed. */
function markNamesBroken(scope: Scope, declaration: Declaration): void {
  if (declaration.kind === 'invalid') {
    const [name] = declaration.path;
    if (name) scope.brokenNames.add(name.text);
  } else if (declaration.kind === 'table' || declaration.kind === 'group') {
    for (const member of declaration.members) {
      if (member.kind === 'field' && member.broken && member.name) scope.brokenNames.add(member.name.text);
    }
  } else if (declaration.kind === 'enum') {
    for (const name of declaration.swallowed) scope.brokenNames.add(name);
  }
}
