import type { Field, FieldType } from '../../schema/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { secondDecimalsOf } from '../../schema/types/traits';
import { quoteString } from '../typescript/quote';
import { lengths, type FieldWriter } from '../zod/field';
import { isParsedArray, parsedTypeOf, withoutDomains } from './driver';

/** A Date has no more. */
const MILLISECOND_DECIMALS = 3;

/** Writes the schemas of what the driver reads from a column, and of what it writes there unchanged. */
export class ColumnWriter {
  constructor(private readonly fields: FieldWriter) {}

  read(field: Field): string {
    const { type, array } = withoutDomains(field);
    const schema = !array
      ? this.readItem({ ...field, type, array }, false)
      : isParsedArray(type)
        ? `z.array(${this.readItem(plainField(field, type), true)})${lengths(field)}`
        : 'z.string()';
    return field.required ? schema : `${schema}.nullable()`;
  }

  written(field: Field): string {
    const { type, array } = withoutDomains(field);
    const { kind } = behaviourOf(type);
    let schema = this.writtenItem(array ? plainField(field, type) : { ...field, type, array }, array);
    if (array) schema = `z.array(${schema})${lengths(field)}`;
    // So that a row which was read can be written again.
    if (array && !isParsedArray(type) && /^(text|enum|native)$/.test(kind))
      schema = `z.preprocess(${this.fields.use('fromArrayText')}, ${schema})`;
    if (!field.required) return `${schema}.nullable()`;
    return kind === 'json' && !array ? `${schema}.refine((value) => value !== 'null', 'Required')` : schema;
  }

  /** The database may hold more than an insert takes: microseconds, or a float that is not finite. */
  private readItem(field: Field, inArray: boolean): string {
    const { fields } = this;
    const type = behaviourOf(field.type);
    switch (type.kind) {
      case 'float':
        return fields.use('anyNumber');
      case 'decimal':
        return inArray ? fields.use('anyNumber') : this.writtenItem(field, inArray);
      case 'date':
      case 'timestamp':
      case 'timestamptz':
        return 'z.date()';
      case 'json':
        return fields.use('jsonValue');
      case 'native': {
        const parsed = parsedTypeOf(type);
        if (parsed === 'number') return 'z.int()';
        return parsed ? `z.custom<${parsed}>((value) => typeof value === 'object' && value !== null)` : 'z.string()';
      }
      default:
        return this.writtenItem(field, inArray);
    }
  }

  private writtenItem(field: Field, inArray: boolean): string {
    const { fields } = this;
    const type = behaviourOf(field.type);
    const decimals = Math.min(secondDecimalsOf(field.type), MILLISECOND_DECIMALS);
    switch (type.kind) {
      case 'integer':
        return type.bits === 64 ? fields.use('bigInteger') + this.numberBounds(field) : this.usual(field);
      case 'decimal':
        // The driver reads an array of decimals as numbers.
        return inArray
          ? this.usual(field)
          : `${fields.use('decimalText')}(${type.precision}, ${type.scale})${this.numberBounds(field)}`;
      case 'date':
        return fields.use('localDate') + this.timeBounds(field, `${fields.use('wallClock')}(value).slice(0, 10)`);
      case 'timestamp':
        return `${fields.use('localTime')}(${decimals})${this.timeBounds(field, `${fields.use('wallClock')}(value)`)}`;
      case 'timestamptz':
        return `${fields.use('zonedTime')}(${decimals})${this.timeBounds(field, 'value.toISOString()')}`;
      case 'uuid':
        return `${this.usual(field)}.toLowerCase()`;
      case 'json':
        return fields.use('jsonText');
      default:
        return this.usual(field);
    }
  }

  private usual(field: Field): string {
    return this.fields.write({ ...field, required: true });
  }

  private numberBounds(field: Field): string {
    return bounds(
      field,
      ['Too small', 'Too large'],
      (limit) => `${this.fields.use('compareNumbers')}(value, ${limit})`,
    );
  }

  private timeBounds(field: Field, value: string): string {
    return bounds(
      field,
      ['Too early', 'Too late'],
      (limit) => `${this.fields.use('compareTimes')}(${value}, ${limit})`,
    );
  }
}

/** An array's item has none of the array's rules. */
function plainField({ name, sqlName, annotations }: Field, type: FieldType): Field {
  return { name, sqlName, annotations, type, array: false, required: true, unique: false, generated: false };
}

function bounds(
  field: Field,
  messages: readonly [low: string, high: string],
  compare: (limit: string) => string,
): string {
  const bound = (limit: string | undefined, operator: string, message: string): string =>
    limit === undefined ? '' : `.refine((value) => ${compare(quoteString(limit))} ${operator} 0, '${message}')`;
  return bound(field.min, '>=', messages[0]) + bound(field.max, '<=', messages[1]);
}
