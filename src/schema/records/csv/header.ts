import type { CsvDocument, CsvRow } from '../../../syntax/csv-document';
import type { FieldSymbol, TableSymbol } from '../../symbols';

/** What a cell of the header names. */
export interface CsvColumn {
  readonly field: FieldSymbol;
  /** For `Country.Code`: the field of the target that the cells give. */
  readonly by?: FieldSymbol;
}

export interface Layout {
  readonly delimiter: string;
  /** The header's index among the rows. */
  readonly header: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_ROWS_ABOVE = 30;
/** Excel's way to name the delimiter. */
const DECLARED = /^"?sep=([^"\r\n])"?[,;\t]*[\r\n]/i;

function folded(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_-]/gu, '');
}

/** Those with just this name, or else those that have it in another case or spacing. */
function named(fields: readonly FieldSymbol[], text: string, namesOf = ownNames): FieldSymbol[] {
  const exact = fields.filter(({ name }) => name === text.trim().normalize());
  const wanted = folded(text);
  return exact.length > 0 ? exact : fields.filter((field) => namesOf(field).some((name) => folded(name) === wanted));
}

function ownNames({ name = '', model }: FieldSymbol): string[] {
  return [name, model?.sqlName ?? name];
}

/** `CountryId` is also `Country`: without its target's field, or by its target's table. */
function referenceNames(field: FieldSymbol): string[] {
  const { name = '', target } = field;
  const suffix = target?.name ?? '';
  return [...ownNames(field), ...(name.endsWith(suffix) ? [name.slice(0, name.length - suffix.length)] : [])];
}

/** All that a cell of the header can mean. */
export function columnsNamed({ fields, references }: TableSymbol, text: string): CsvColumn[] {
  if (text.trim() === '') return [];
  const dot = text.lastIndexOf('.');
  const own = named(fields, text);
  if (own.length > 0 || dot < 0) return own.map((field) => ({ field }));
  const [left, right] = [text.slice(0, dot), text.slice(dot + 1)];
  const linked = references.filter(({ target }) => target);
  const byName = named(linked, left, referenceNames);
  const found = byName.length > 0 ? byName : named(linked, left, ({ target }) => [target?.owner.model.name ?? '']);
  return found.flatMap((field) =>
    named(field.target?.owner.fields ?? [], right).map((by) => (by === field.target ? { field } : { field, by })),
  );
}

/** The header is the row that names the most fields, with the delimiter that lets it. Undefined if no row names one. */
export function findLayout(document: CsvDocument, table: TableSymbol, isTsv: boolean): Layout | undefined {
  const declared = DECLARED.exec(document.text)?.[1];
  const score = ({ cells }: CsvRow): number =>
    cells.slice(0, table.fields.length * 2 + 100).filter((cell) => columnsNamed(table, cell).length > 0).length;
  let best: (Layout & { readonly score: number }) | undefined;
  for (const delimiter of declared ? [declared] : new Set([isTsv ? '\t' : ',', ...DELIMITERS])) {
    for (const [header, row] of document.split(delimiter, MOST_ROWS_ABOVE).rows.entries()) {
      const found = score(row);
      if (found > (best?.score ?? 0)) best = { delimiter, header, score: found };
    }
  }
  return best;
}
