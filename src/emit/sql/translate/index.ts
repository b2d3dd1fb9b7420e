import type { Node } from 'libpg-query';
import { postgresType } from '../../../catalog/postgres/types';
import type { Default, Field, Table } from '../../../schema/model';
import { parseCached } from '../../../sql/parse-cache';
import { secondDecimalsOf, shapeOf, takesNow } from '../../../schema/types/traits';
import { MOST_SECOND_DECIMALS } from '../../../schema/types/table';
import { readArrayLiteral } from '../../../schema/values/array-literal';
import { ownValueOf } from '../../../schema/values/native';
import { tokensOf } from '../../../sql/lexer';
import { allOf, as, builtInName, literalText } from '../../../sql/nodes';
import { enclose } from '../../../sql/quote';
import { translateNode, truth, type Surroundings } from './nodes';
import { condition, operand, Untranslatable, type Term, type Translator, type Vocabulary } from './term';
import { convert } from './values';

export { Untranslatable, type Vocabulary };

export interface Translation {
  /** With names in double quotes. */
  readonly sql: string;
  readonly fields: readonly Field[];
  readonly caveats: readonly string[];
}

/** SQLite's parser has a small stack. */
const DEEPEST = { nodes: 200, brackets: 16 } as const;
/** Some translations repeat an operand, so nesting them doubles the text each time. */
const LONGEST = 100_000;

/** Writes a table's expressions, which are Postgres's, so that another database gives the same results. */
export class Expressions {
  constructor(
    private readonly table: Table,
    private readonly words: Vocabulary,
    private readonly around: Surroundings,
  ) {}

  /** MySQL takes nothing but a comparison and its like for a condition. */
  condition(sql: string, judgesRecords: boolean): Translation | Untranslatable {
    return this.translate(sql, judgesRecords, (translator, given) => {
      const term = truth(translator, given);
      return term.operator === 'condition' ? term : condition(`${operand(term)} = 1`);
    });
  }

  indexItem(sql: string): Translation | Untranslatable {
    return this.translate(sql, false, ({ fields }, term) => {
      if (fields.size === 0) throw new Untranslatable('an index on a constant');
      return term;
    });
  }

  /** The value that a field stores. */
  value(sql: string, field: Field): Translation | Untranslatable {
    const { type, array } = shapeOf(field);
    return this.translate(sql, true, (translator, term) => {
      if (array) throw new Untranslatable('this use of an array');
      if (secondDecimalsOf(field.type) < MOST_SECOND_DECIMALS) throw new Untranslatable('rounding a time');
      return convert(translator, term, type);
    });
  }

  /** The default that says the same as a call of the clock, a call for a new UUID, or a constant array. */
  knownDefault(sql: string, field: Field): Default | undefined {
    const root = rootOf(sql);
    const name = builtInName(as('FuncCall', root)) ?? as('SQLValueFunction', root)?.op ?? '';
    const { type, array } = shapeOf(field);
    if (array) return arrayDefault(literalText(root), field);
    if (this.around.functions.has(name)) return undefined;
    const isClock = /^(now|(transaction|statement|clock)_timestamp|SVFOP_(CURRENT_|LOCAL)TIME(STAMP)?)$/.test(name);
    if ((isClock && takesNow(field.type)) || (name === 'SVFOP_CURRENT_DATE' && type.kind === 'date'))
      return { kind: 'now' };
    const isUuid = /^(gen_random_uuid|uuidv4|uuid_generate_v4)$/.test(name);
    return isUuid && (type.kind === 'uuid' || type.kind === 'text')
      ? { kind: 'sql', sql: this.words.newUuid }
      : undefined;
  }

  private translate(
    sql: string,
    judgesRecords: boolean,
    finish: (translator: Translator, term: Term) => Term,
  ): Translation | Untranslatable {
    const { table, words, around } = this;
    let depth = 0;
    const term = (node: Node | undefined): Term => {
      if (!node) throw new Untranslatable('this syntax');
      const found = depth++ < DEEPEST.nodes ? translateNode(translator, around, node) : undefined;
      depth--;
      if (!found || found.sql.length > LONGEST) throw new Untranslatable('an expression of this size');
      return found;
    };
    const translator: Translator = { words, table, judgesRecords, fields: new Set(), caveats: new Set(), term };
    try {
      const whole = finish(translator, term(rootOf(sql))).sql;
      if (nestsTooDeep(whole)) return new Untranslatable('an expression of this size');
      return { sql: whole, fields: [...translator.fields], caveats: [...translator.caveats] };
    } catch (thrown) {
      if (thrown instanceof Untranslatable) return thrown;
      throw thrown;
    }
  }
}

function arrayDefault(text: string | undefined, field: Field): Default | undefined {
  if (text === undefined) return undefined;
  const value = ownValueOf(text, { type: { kind: 'native', name: postgresType(field) }, array: false });
  // The model keeps the values of a native type as Postgres spells them.
  return value === undefined
    ? undefined
    : { kind: 'value', value: field.type.kind === 'native' ? (readArrayLiteral(text) ?? []) : value };
}

function rootOf(sql: string): Node | undefined {
  const parsed = parseCached(`SELECT ${enclose(sql)}`);
  const targets = 'nodes' in parsed ? allOf('ResTarget', as('SelectStmt', parsed.nodes[0])?.targetList) : [];
  return targets.length === 1 ? targets[0]?.val : undefined;
}

function nestsTooDeep(sql: string): boolean {
  let depth = 0;
  return tokensOf(sql).some(({ start, end }) => {
    const text = sql.slice(start, end);
    depth += text === '(' || text === 'CASE' ? 1 : text === ')' || text === 'END' ? -1 : 0;
    return depth > DEEPEST.brackets;
  });
}
