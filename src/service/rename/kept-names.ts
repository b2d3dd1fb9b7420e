import type { FieldSymbol, TypeSymbol } from '../../schema/symbols';
import { isVersion2 } from '../../schema/version';
import { show, type Span } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { fileNameOf } from '../describe';
import type { OpenSchema } from '../open-schema';
import { declaringSpan, nameOf, type Entity } from '../symbols';
import { SqlUses } from './sql-uses';
import type { FileEdits } from './edits';
import { declarerOf, lineBelow } from './hint-lines';
import type { NewNames } from './new-names';

/** Decides which names stay as they are in SQL, and what the user must be told. */
export class KeptNames {
  /** The `declaringSpan` of each. */
  readonly spans = new Set<Span>();
  readonly notices = new Set<string>();

  constructor(private readonly edits: FileEdits) {}

  decide(schema: OpenSchema, names: NewNames, renamed: Entity): void {
    const { scope } = schema;
    const sqlUses = new SqlUses(scope);
    const lineOf = (span: Span): string => {
      const { uri, range } = schema.locationOf(span);
      return `line ${range.start.line + 1} of ${fileNameOf(uri)}`;
    };
    const warn = (span: Span, old: string): void =>
      void this.notices.add(`The SQL on ${lineOf(span)} may still use ${show(old)}. Check it, and any SQL after it.`);
    if (renamed.kind === 'value') {
      const use = sqlUses.aboutValue(nameOf(renamed));
      if (use) warn(use, nameOf(renamed));
      return;
    }
    for (const symbol of [...scope.types.values(), ...scope.tables.flatMap(({ fields }) => fields)]) {
      const [old, changed] = [symbol.model?.sqlName, names.inSql(symbol)];
      if (old === undefined || changed === undefined || this.spans.has(declaringSpan(symbol))) continue;
      const table = symbol.kind === 'field' ? symbol.owner : symbol;
      const isExternal = table.kind === 'table' && table.model.external;
      const use = isExternal ? undefined : sqlUses.aboutName(symbol, changed);
      if (use && !isVersion2(scope)) warn(use, old);
      else if (use || isExternal) {
        const reason = use
          ? `the SQL on ${lineOf(use)} may depend on it. To rename it there too, change that SQL and remove the sqlName@`
          : 'its table is external';
        this.notices.add(
          `${this.keep(schema, names, symbol, old)} keeps the name ${show(old)} in SQL, since ${reason}.`,
        );
      }
    }
  }

  /** Adds its `sqlName@` below its declaration, and gives its new path. */
  private keep(schema: OpenSchema, names: NewNames, symbol: FieldSymbol | TypeSymbol, sqlName: string): string {
    const type = symbol.kind === 'field' ? declarerOf(schema.scope, symbol) : symbol;
    const path = [...new Set([type, symbol])].map((part) => spellName(names.of(part))).join('.');
    this.edits.add(schema, lineBelow(schema, type, `${path}.sqlName@ ${spellName(sqlName)}`));
    this.spans.add(declaringSpan(symbol));
    return path;
  }
}
