import type { Field, FieldType } from '../../schema/model';
import { portablePattern } from '../../schema/pattern/portable';
import { highestInteger } from '../../schema/values/numbers';
import { quoteString } from '../typescript/quote';
import type { Helper } from './helpers';

/** Writes fields' schemas, and notes which helpers they need. */
export class FieldWriter {
  readonly helpers = new Set<Helper>();

  constructor(private readonly schemaNameOf: (name: string) => string) {}

  write(field: Field): string {
    const item = this.item(field.type);
    const schema = field.array
      ? `z.array(${item})${lengths(field)}`
      : item + lengths(field) + this.bounds(field) + pattern(field);
    if (!field.required) return `${schema}.nullable()`;
    return field.type.kind === 'json' && !field.array
      ? `${schema}.refine((value) => value !== null, 'Required')`
      : schema;
  }

  private use(helper: Helper): string {
    this.helpers.add(helper);
    return helper;
  }

  private item(type: FieldType): string {
    switch (type.kind) {
      case 'text':
        return this.use('text') + (type.length === undefined ? '' : `.max(${type.length})`);
      case 'integer':
        return type.bits === 64
          ? 'z.int()'
          : `z.int().min(${-highestInteger(type.bits) - 1n}).max(${highestInteger(type.bits)})`;
      case 'decimal':
        return decimal(type.precision - type.scale, type.scale);
      case 'float':
        return 'z.number()';
      case 'boolean':
        return 'z.boolean()';
      case 'binary':
        return "z.custom<Uint8Array>((value) => value instanceof Uint8Array, { message: 'Expected bytes', abort: true })";
      case 'date':
        return 'z.iso.date()';
      case 'time':
        return 'z.iso.time()';
      case 'timestamp':
      case 'timestamptz':
        return this.use('dateTime');
      case 'uuid':
        return 'z.guid()';
      case 'json':
        return 'z.json()';
      case 'enum':
        return this.schemaNameOf(type.name);
      case 'native':
        return 'z.string()';
    }
  }

  private bounds({ type, min, max }: Field): string {
    const bound = (method: 'min' | 'max', limit: string | undefined): string => {
      if (limit === undefined) return '';
      const measure = this.measureOf(type);
      if (!measure) return `.${method}(${limit})`;
      const [operator, words] = method === 'min' ? ['>=', 'Too early'] : ['<=', 'Too late'];
      return `.refine((value) => ${measure}(value) ${operator} ${measure}(${quoteString(limit)}), '${words}')`;
    };
    return bound('min', min) + bound('max', max);
  }

  /** The function that turns a date or a time into a number. */
  private measureOf({ kind }: FieldType): string | undefined {
    if (kind === 'date') return 'Date.parse';
    if (kind === 'time') return this.use('timeOfDay');
    if (kind === 'timestamp') return this.use('wallClock');
    return kind === 'timestamptz' ? this.use('instant') : undefined;
  }
}

/** Postgres rounds surplus decimals, and refuses what is then too large. */
function decimal(wholeDigits: number, scale: number): string {
  const limit = Number(`${'9'.repeat(wholeDigits)}.${'9'.repeat(scale)}5`);
  return Number.isFinite(limit) ? `z.number().gt(-${limit}).lt(${limit})` : 'z.number()';
}

function lengths({ type, array, minLength, maxLength }: Field): string {
  const bound = (method: 'min' | 'max', length: number | undefined): string => {
    if (length === undefined) return '';
    return type.kind === 'binary' && !array ? `.check(z.${method}Length(${length}))` : `.${method}(${length})`;
  };
  return bound('min', minLength) + bound('max', maxLength);
}

function pattern(field: Field): string {
  return field.pattern === undefined ? '' : `.regex(new RegExp(${quoteString(portablePattern(field.pattern))}, 'u'))`;
}
