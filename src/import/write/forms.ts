import type { Catalog, Part, Table } from '../../catalog/model';
import { show } from '../../syntax/problem';
import { leftOut, placeOf, type Note, type Notes } from '../notes';
import type { Row } from '../rows';
import { FORM, type Form } from './draft';
import type { Lookup } from './lookup';
import type { Fault } from './verify';

const isRow = (part: Part | Row | undefined): part is Row => part !== undefined && 'cells' in part;
export const placeOfPart = (part: Part | Row | undefined): Note['span'] =>
  isRow(part) ? part.span : placeOf(part ?? {});

export function describe(part: Part | Row | undefined): string {
  const { address, name } = (part ?? {}) as Partial<Catalog['objects'][0] & Table>;
  return address ? `The ${address.kind.toLowerCase()} ${show(address.name)}` : name === undefined ? 'This' : show(name);
}

/** How literally each part is said. */
export class Forms {
  private readonly forms = new Map<Part | Row, Form>();
  private readonly onlySql: ReadonlySet<Part | Row>;

  constructor(
    { catalog }: Lookup,
    private readonly notes: Notes,
  ) {
    this.onlySql = new Set([...catalog.namespaces, ...catalog.domains, ...catalog.composites, ...catalog.sequences]);
  }

  readonly formOf = (part: Part | Row): Form => this.forms.get(part) ?? FORM.short;

  /** Takes each part that has a fault one form further. Gives false if that changes nothing. */
  retreat(faults: readonly Fault[]): boolean {
    // A fault in a declaration may be the cause of those in the records.
    const hasErrors = faults.some(({ kind, part }) => kind === 'error' && !isRow(part));
    const steps = new Map<Part | Row, { form: Form; fault: Fault }>();
    for (const fault of hasErrors ? faults.filter(({ part }) => !isRow(part)) : faults)
      for (const [part, form] of this.stepsFor(fault)) if (form > this.formOf(part)) steps.set(part, { form, fault });
    for (const [part, { form, fault }] of steps) {
      this.forms.set(part, form);
      const what = isRow(part) ? `This row of ${show(fault.table?.name ?? '')}` : describe(part);
      if (form === FORM.leftOut) this.notes.add(leftOut(placeOfPart(part), what, fault.reason));
    }
    return steps.size > 0;
  }

  private stepsFor({ kind, code, part, table }: Fault): [Part | Row, Form][] {
    if (!part) return [];
    const parts = table ? [...table.constraints, ...table.indexes] : [];
    if (isRow(part)) {
      // Postgres may have compressed a long value into an index, but the compiler does not count on that.
      const indexes =
        code === 'unsupported' ? parts.filter((other) => 'elements' in other && this.formOf(other) < FORM.sql) : [];
      return kind !== 'error'
        ? []
        : indexes.length > 0
          ? indexes.map((index) => [index, FORM.sql])
          : [[part, FORM.leftOut]];
    }
    // What only differs is still better than nothing, and a warning is no reason for an SQL line.
    const last = kind === 'error' ? FORM.leftOut : kind === 'difference' ? FORM.sql : FORM.literal;
    const next = (item: Part): [Part, Form] => [item, Math.min(this.formOf(item) + 1, last) as Form];
    const columns: readonly Part[] = table?.columns ?? [];
    if (kind === 'error' && (this.onlySql.has(part) || ('sql' in part && this.formOf(part) > FORM.short)))
      return [[part, FORM.leftOut]];
    if (table && (part === table || (columns.includes(part) && this.formOf(part) > FORM.short && kind !== 'warning')))
      return [next(table), ...[...columns, ...parts].map((member): [Part, Form] => [member, FORM.literal])];
    return [next(part)];
  }
}
