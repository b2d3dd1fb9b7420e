import type { RecordDeclaration } from '../../syntax/declarations';
import { tableNamed, type Scope, type TableSymbol } from '../symbols';
import type { CsvReader, Sheet } from './csv';

/** Record lines that name one table, with no other records between them. */
export interface RecordLines {
  /** Missing if there is no such table. */
  readonly table: TableSymbol | undefined;
  readonly lines: RecordDeclaration[];
}

export type Batch = RecordLines | Sheet;

export function isSheet(batch: Batch): batch is Sheet {
  return !('lines' in batch);
}

/** All records of the schema, in reading order. It reads the headers of the CSV files. */
export function batchesOf(scope: Scope, csv: CsvReader): Batch[] {
  const batches: Batch[] = [];
  let lines: RecordDeclaration[] = [];
  for (const declaration of scope.csvFiles.size > 0 ? scope.declarations : scope.recordLines) {
    if (declaration.kind === 'record') {
      if (lines[0]?.name.text !== declaration.name.text)
        batches.push({ table: tableNamed(scope, declaration.name), lines: (lines = []) });
      lines.push(declaration);
    } else if (scope.csvFiles.has(declaration)) {
      for (const sheet of csv.sheetsOf(declaration)) batches.push(sheet);
      lines = [];
    }
  }
  return batches;
}
