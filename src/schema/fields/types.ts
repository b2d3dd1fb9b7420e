import type { ReferenceNode, TypeNode } from '../../syntax/declarations';
import { error, show } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { lengthOf, textOf } from '../annotations/arguments';
import { settleChains } from '../chains';
import { describeType } from '../inspect';
import { findField, findTable, findType } from '../lookup';
import type { FieldType } from '../model';
import { applyDomain, enumType } from '../sql-lines/types';
import { knownAnnotation, NONE, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { behaviourOf, isSameSqlType, readSqlType, spellSqlType } from '../types/sql-type';
import { LONGEST_TEXT, TEXT } from '../types/table';
import { isSerial } from '../types/traits';
import { booleanOf } from '../values/simple';
import { isVersion2 } from '../version';
import { reportLoop } from './names';
import { writtenType } from './written-type';

/** Gives each field its type and, with that, its model. A reference has the type of its target. */
export function typeFields(scope: Scope, owners: readonly TableSymbol[]): void {
  const waiting: FieldSymbol[] = [];
  for (const owner of owners) typeOwnFields(scope, owner, waiting);
  const awaited = ({ target }: FieldSymbol): FieldSymbol | undefined =>
    target?.target && !target.model && target.name !== undefined ? target : undefined;
  settleChains(
    waiting,
    awaited,
    (field) => inheritType(scope, field),
    (field) => reportLoop(scope, field),
  );
}

function typeOwnFields(scope: Scope, owner: TableSymbol, waiting: FieldSymbol[]): void {
  for (const field of owner.fields) {
    const { reference, type, broken } = field.node;
    if (broken) continue;
    if (reference) findTarget(scope, field, reference);
    else setType(field, withMaxLength(scope, field, type ? ownType(scope, field, type) : TEXT));
    if (field.target?.model) inheritType(scope, field);
    else if (field.target && field.name !== undefined) waiting.push(field);
  }
}

function ownType(scope: Scope, field: FieldSymbol, node: TypeNode): FieldType | undefined {
  const type = writtenType(scope, node);
  if (node.kind === 'native') field.hasQuotedType = true;
  if (type?.kind === 'native' && type.base) applyDomain(scope, field, type);
  if (type?.kind !== 'native' || !isSerial(type)) return type;
  if (field.node.array || readSqlType(type.name).array) {
    const hint = 'Use an array of integers: %[]';
    return void scope.problems.push(error('invalid-type', node, 'A serial cannot be an array.', { hint }));
  }
  // A bare serial that is the whole key is what CTS calls a generated key.
  const annotation = knownAnnotation(field, 'generated');
  const isGenerated =
    field.index === 0 && field.owner.keyLength === 1 && (!annotation || booleanOf(textOf(annotation)));
  return isGenerated && !field.hasQuotedType ? behaviourOf(type) : type;
}

function setType(field: FieldSymbol, type: FieldType | undefined): void {
  const { name, node } = field;
  if (!type || name === undefined) return;
  field.model = {
    name,
    sqlName: name,
    type,
    array: node.array,
    required: node.required || isSerial(type),
    unique: node.unique,
    generated: false,
    annotations: NONE,
  };
}

/** `maxLength@` is part of a text's type, which references then share. */
function withMaxLength(scope: Scope, field: FieldSymbol, type: FieldType | undefined): FieldType | undefined {
  const annotation = type?.kind === 'text' && !field.node.array ? knownAnnotation(field, 'maxLength') : undefined;
  const length = annotation && lengthOf(scope, annotation, 1, LONGEST_TEXT);
  return length && type?.kind === 'text' ? { kind: 'text', length: Math.min(length, type.length ?? length) } : type;
}

function findTarget(scope: Scope, field: FieldSymbol, reference: ReferenceNode): void {
  if (!reference.target) return;
  const mayBeEnum = reference.kind === 'lookup' && !reference.field;
  const symbol = mayBeEnum ? findType(scope, reference.target) : findTable(scope, reference.target);
  if (symbol?.kind === 'enum') {
    field.enum = symbol;
    setAgreeingType(scope, field, enumType(symbol));
  } else if (symbol && field.node.array) {
    scope.problems.push(
      error(
        'array-of-references',
        field.node,
        'A reference cannot be an array: the database could not check its items.',
        {
          hint: 'Add a table that joins the two: PostTag> {Post + {Tag',
        },
      ),
    );
  } else if (symbol && reference.field) {
    field.target = findField(scope, symbol, reference.field);
  } else if (symbol && symbol.key.length > 1) {
    scope.problems.push(
      error(
        'compound-key-reference',
        reference,
        `${show(symbol.model.name)} has a compound key, which one field cannot refer to.`,
        {
          hint: isVersion2(scope)
            ? 'Refer to a unique field of it, or to the whole key with foreignKey@.'
            : 'Refer to a unique field of it, or give it a key of one field and a unique@ annotation.',
        },
      ),
    );
  } else if (symbol?.declaration.noKey && !symbol.statedKey) {
    const hint = `Refer to one of its unique fields: ~${spellName(symbol.model.name)}.Field`;
    scope.problems.push(
      error('keyless-reference', reference, `${show(symbol.model.name)} has no key to refer to.`, { hint }),
    );
  } else {
    field.target = symbol?.key[0];
  }
}

function inheritType(scope: Scope, field: FieldSymbol): void {
  const { target } = field;
  if (!target?.model) return;
  if (target.model.array) {
    scope.problems.push(
      error(
        'array-of-references',
        field.node,
        `${show(target.model.name)} is an array, which a field cannot refer to.`,
        { hint: "Refer to the table's key." },
      ),
    );
    return;
  }
  field.enum = target.enum;
  if (target.domain) field.domain = target.domain;
  if (target.hasQuotedType) field.hasQuotedType = true;
  const { type } = target.model;
  // Only the target has a sequence.
  const isCounted = type.kind === 'native' && isSerial(type);
  setAgreeingType(scope, field, isCounted ? { kind: 'native', name: spellSqlType(readSqlType(type.name)) } : type);
}

function setAgreeingType(scope: Scope, field: FieldSymbol, type: FieldType): void {
  const node = field.node.type;
  const written = node && writtenType(scope, node);
  if (node && written && !agrees(node, written, type)) {
    scope.problems.push(
      error(
        'type-mismatch',
        node,
        `This says ${describeType(written)}, but what the field refers to is ${describeType(type)}.`,
        {
          hint: 'Remove it: a reference has the type of its target.',
        },
      ),
    );
  }
  setType(field, type);
}

function agrees(node: TypeNode, written: FieldType, type: FieldType): boolean {
  if (written.kind === 'native' && type.kind === 'native')
    return isSameSqlType(readSqlType(written.name), readSqlType(type.name));
  const [said, found] = [behaviourOf(written), behaviourOf(type)];
  // A suffix names a family: % agrees with an integer of any size.
  const isFamily = node.kind === 'suffix' || written === TEXT;
  return said.kind === found.kind && (isFamily || describeType(said) === describeType(found));
}
