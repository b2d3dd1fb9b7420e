import { FILE_START, type Span } from '../syntax/problem';
import { textOf } from './annotations/arguments';
import type { Constraint, Enum, Field, Table } from './model';
import { isComplete } from './resolve';
import { placeOfValue } from './records/fit';
import { placeOf, type FieldSymbol, type RecordSymbol, type Scope, type TypeSymbol } from './symbols';

/** A part of the model that a target has something to say about. */
export type Subject =
  | Enum
  | Table
  | Field
  | { readonly enum: Enum; readonly value: string }
  | { readonly table: Table; readonly record: number; readonly field?: Field }
  | { readonly table: Table; readonly constraint: Constraint }
  | { readonly extension: string }
  /** By its place in the schema's `statements`. */
  | { readonly statement: number }
  /** A known annotation by its standard name, and by its text if it repeats. If there is none such, its owner's place. */
  | { readonly owner: Enum | Table | Field; readonly annotation: string; readonly text?: string };

/** Finds where parts of the model were written, so that the model itself needs no spans. */
export class Locator {
  private readonly symbols = new Map<string | Field | undefined, TypeSymbol | FieldSymbol>();
  private readonly records = new Map<Table, RecordSymbol[]>();

  constructor(private readonly scope: Scope) {
    for (const symbol of scope.types.values()) {
      this.symbols.set(symbol.model.name, symbol);
      if (symbol.kind === 'enum') continue;
      for (const field of symbol.fields) this.symbols.set(field.model, field);
      this.records.set(symbol.model, symbol.records.filter(isComplete));
    }
  }

  spanOf(subject: Subject): Span {
    if ('owner' in subject) {
      const annotations = this.symbolOf(subject.owner)?.annotations;
      const found = annotations?.find(
        (annotation) =>
          annotation.known === subject.annotation && (subject.text ?? textOf(annotation)) === textOf(annotation),
      );
      return found?.declaration ?? this.spanOf(subject.owner);
    }
    if ('enum' in subject) {
      const symbol = this.symbolOf(subject.enum);
      return (
        (symbol?.kind === 'enum' ? symbol.declaration.values.find(({ text }) => text === subject.value) : undefined) ??
        this.spanOf(subject.enum)
      );
    }
    if ('constraint' in subject) {
      const symbol = this.symbolOf(subject.table);
      const constraints = symbol?.kind === 'table' ? symbol.constraints : [];
      return constraints.find(({ model }) => model === subject.constraint)?.span ?? this.spanOf(subject.table);
    }
    if ('extension' in subject) return this.scope.schema.extensions.get(subject.extension) ?? FILE_START;
    if ('statement' in subject) return this.scope.statements[subject.statement]?.span ?? FILE_START;
    if ('record' in subject) {
      const record = this.records.get(subject.table)?.[subject.record];
      const field = subject.field && this.symbolOf(subject.field);
      return record && field?.kind === 'field' ? placeOfValue(record, field) : (record?.declaration.name ?? FILE_START);
    }
    const symbol = this.symbolOf(subject);
    return symbol?.kind === 'field' ? placeOf(symbol) : (symbol?.declaration.name ?? FILE_START);
  }

  /** Tables go by name, since a target may be handed copies without their records. */
  private symbolOf(part: Enum | Table | Field): TypeSymbol | FieldSymbol | undefined {
    return this.symbols.get('type' in part ? part : part.name);
  }
}
