import type { Schema } from '../schema/model';

/** The part of a schema that is drawn. */
export type Drawable = Pick<Schema, 'tables' | 'enums'>;

/** For sending to a page. Records and annotations are not drawn, and may be large or private, so they stay behind. */
export function drawableOf({ tables, enums }: Schema): Drawable {
  return {
    tables: tables.map((table) => ({
      ...table,
      fields: table.fields.map((field) => ({ ...field, annotations: [] })),
      constraints: table.constraints?.filter(({ kind }) => kind === 'foreign key') ?? [],
      records: [],
      annotations: [],
    })),
    enums: enums.map((each) => ({ ...each, annotations: [] })),
  };
}
