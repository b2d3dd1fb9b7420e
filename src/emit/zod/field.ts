import { isTemporal } from '../../schema/inspect';
import type { Field, FieldType } from '../../schema/model';
import { portablePattern } from '../../schema/pattern/portable';
import { behaviourOf } from '../../schema/types/sql-type';
import { isPadded, isReal, itemsOf, secondDecimalsOf, shapeOf } from '../../schema/types/traits';
import { fitsDouble } from '../../schema/values/json';
import { highestInteger } from '../../schema/values/numbers';
import { quoteString } from '../typescript/quote';
import type { Helper } from './helpers';

/** Writes fields' schemas, and notes which helpers they need. */
export class FieldWriter {
  readonly helpers = new Set<Helper>();

  constructor(private readonly schemaNameOf: (name: string) => string) {}

  write(field: Field): string {
    const { type, array } = itemsOf(field);
    const isJson = !array && behaviourOf(type).kind === 'json';
    const schema = array
      ? `z.array(${this.item(type, '')})${lengths(field)}`
      : this.item(type, lengths(field) + this.bounds(field) + pattern(field));
    if (!field.required) return `${schema}.nullable()`;
    return isJson ? `${schema}.refine((value) => value !== null, 'Required')` : schema;
  }

  use(helper: Helper): string {
    this.helpers.add(helper);
    return helper;
  }

  private item(type: FieldType, rules: string): string {
    const schema = this.plain(type) + rules;
    return isPadded(type) ? `${this.use('padded')}(${schema})` : schema;
  }

  private plain(written: FieldType): string {
    const type = behaviourOf(written);
    switch (type.kind) {
      case 'text':
        return this.use('text') + (type.length === undefined ? '' : `.max(${type.length})`);
      case 'integer':
        return type.bits === 64
          ? 'z.int()'
          : `z.int().min(${-highestInteger(type.bits) - 1n}).max(${highestInteger(type.bits)})`;
      case 'decimal':
        return `${this.use('decimal')}(${type.scale})${belowDigits(type.precision - type.scale)}`;
      case 'float':
        return isReal(written) ? this.use('real') : 'z.number()';
      case 'boolean':
        return 'z.boolean()';
      case 'binary':
        return "z.custom<Uint8Array>((value) => value instanceof Uint8Array, { message: 'Expected bytes', abort: true })";
      case 'date':
        return this.use('date');
      case 'time':
        return `${this.use('time')}(${secondDecimalsOf(written)})`;
      case 'timestamp':
        return `${this.use('dateTime')}(${secondDecimalsOf(written)})`;
      case 'timestamptz':
        return `${this.use('instant')}(${secondDecimalsOf(written)})`;
      case 'uuid':
        return 'z.guid()';
      case 'json':
        return this.use('json');
      case 'enum':
        return this.schemaNameOf(type.name);
      case 'native':
        return this.use('text');
    }
  }

  private bounds({ type, min, max }: Field): string {
    const bound = (method: 'min' | 'max', limit: string | undefined): string => {
      if (limit === undefined) return '';
      const [operator, words, strictly] = method === 'min' ? ['>=', 'Too early', 'gt'] : ['<=', 'Too late', 'lt'];
      if (isTemporal(behaviourOf(type)))
        return `.refine((value) => ${this.use('compareTimes')}(value, ${quoteString(limit)}) ${operator} 0, '${words}')`;
      // The double that is nearest to the bound may lie beyond it.
      return `.${fitsDouble(limit) ? method : strictly}(${limit})`;
    };
    return bound('min', min) + bound('max', max);
  }
}

function belowDigits(wholeDigits: number): string {
  const limit = Number(`1e${wholeDigits}`);
  return Number.isFinite(limit) ? `.gt(-${limit}).lt(${limit})` : '';
}

export function lengths(field: Field): string {
  const { minLength, maxLength } = field;
  const { type, array } = shapeOf(field);
  const bound = (method: 'min' | 'max', length: number | undefined): string => {
    if (length === undefined) return '';
    return type.kind === 'binary' && !array ? `.check(z.${method}Length(${length}))` : `.${method}(${length})`;
  };
  return bound('min', minLength) + bound('max', maxLength);
}

function pattern(field: Field): string {
  return field.pattern === undefined ? '' : `.regex(new RegExp(${quoteString(portablePattern(field.pattern))}, 'u'))`;
}
