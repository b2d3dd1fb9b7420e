import type { CsvDocument, CsvRow } from '../../../syntax/csv-document';
import type { Name, RecordDeclaration, Scalar } from '../../../syntax/declarations';
import type { Problem } from '../../../syntax/problem';
import { NONE } from '../../symbols';
import { toScalar } from './cells';

/** What the rows of one file share. */
export interface RowSource {
  readonly document: CsvDocument;
  readonly delimiter: string;
  readonly tableName: string;
}

/** A row as a record. Its parts are made when they are needed, as there can be many rows. */
export class RowDeclaration implements RecordDeclaration {
  constructor(
    private readonly source: RowSource,
    private readonly row: CsvRow,
  ) {}

  get kind(): 'record' {
    return 'record';
  }

  get start(): number {
    return this.source.document.start + this.row.start;
  }

  get end(): number {
    const { document } = this.source;
    return document.start + this.row.end - Number(document.text[this.row.end - 1] === '\r');
  }

  /** The whole row stands for the table's name. */
  get name(): Name {
    return { start: this.start, end: this.end, text: this.source.tableName };
  }

  get values(): Scalar[] {
    const { document, delimiter } = this.source;
    const base = document.start;
    return document.mapCells(this.row, delimiter, (cell, start, end, isQuoted) =>
      toScalar(cell, base + start, base + end, isQuoted),
    );
  }

  get capture(): undefined {
    return undefined;
  }

  get problems(): readonly Problem[] {
    return NONE;
  }
}
