import { error, show } from '../../syntax/problem';
import { choiceOf, nameIn, refuseArgument, saysNow, textOf } from '../annotations/arguments';
import type { Action, Deferral, Field, Reference } from '../model';
import {
  knownAnnotation,
  type AnnotationSymbol,
  type Draft,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { isVersion2 } from '../version';

export const ACTIONS: readonly Action[] = ['cascade', 'restrict', 'set null', 'no action'];

/** What a reference does unless an annotation says otherwise. */
export function defaultActions(kind: 'parent' | 'lookup', required: boolean): { onUpdate: Action; onDelete: Action } {
  if (kind === 'parent') return { onUpdate: 'cascade', onDelete: 'cascade' };
  return { onUpdate: 'restrict', onDelete: required ? 'restrict' : 'set null' };
}

/** False for `deferrable@ false`. */
export function deferralOf(scope: Scope, annotation: AnnotationSymbol): Deferral | false | undefined {
  const choice = choiceOf(scope, annotation, ['deferred', 'immediate', 'false'] as const);
  return choice !== 'false' && choice;
}

export function linkReferences(scope: Scope, tables: readonly TableSymbol[]): void {
  for (const table of tables) {
    for (const field of table.references) {
      const { model, target, node } = field;
      if (!model || !node.reference || !target?.model) continue;
      const { kind } = node.reference;
      const { onUpdate, onDelete } = actionsOf(scope, field, kind, model.required);
      model.reference = {
        kind,
        table: target.owner.model.name,
        field: target.model.name,
        sqlTable: target.owner.model.sqlName,
        sqlField: target.model.sqlName,
        onUpdate,
        onDelete,
      };
      if (field.annotations || scope.schema.deferrable) Object.assign(model.reference, optionsOf(scope, field));
      // Version 2 does this with its other constraints.
      if (!isVersion2(scope)) makeUnique(scope, field, target, target.model);
    }
  }
}

/** A foreign key needs that of its target. */
function makeUnique(scope: Scope, field: FieldSymbol, target: FieldSymbol, model: Draft<Field>): void {
  if (target.index >= target.owner.keyLength) {
    model.unique = true;
    // The one now depends on the other, in both directions.
    field.owner.isReusable = target.owner.isReusable = false;
  } else if (target.owner.keyLength > 1 && !model.unique) {
    scope.problems.push(
      error(
        'compound-key-reference',
        field.node.reference ?? field.node,
        `${show(model.name)} is only a part of the key of ${show(target.owner.model.name)}, so it does not name one record.`,
        { hint: 'Mark it ^ if it is unique by itself, or give that table a key of one field.' },
      ),
    );
  }
}

function actionsOf(
  scope: Scope,
  field: FieldSymbol,
  kind: Reference['kind'],
  required: boolean,
): Pick<Reference, 'onUpdate' | 'onDelete'> {
  const defaults = defaultActions(kind, required);
  const onDelete = kind === 'lookup' ? ifPossible(scope.schema.onDelete, required) : undefined;
  return {
    onUpdate: actionOf(scope, field, 'onUpdate') ?? ifPossible(scope.schema.onUpdate, required) ?? defaults.onUpdate,
    onDelete: actionOf(scope, field, 'onDelete') ?? onDelete ?? defaults.onDelete,
  };
}

function ifPossible(action: Action | undefined, required: boolean): Action | undefined {
  return required && action === 'set null' ? undefined : action;
}

function actionOf(scope: Scope, field: FieldSymbol, known: string): Action | undefined {
  const annotation = knownAnnotation(field, known);
  if (!annotation || saysNow(annotation)) return undefined;
  if (isVersion2(scope) && /^set\s+default$/i.test(textOf(annotation))) {
    const hint = 'Make it a plain field, and write the reference as a foreignKey@ of its table.';
    return refuseArgument(scope, annotation, 'Only foreignKey@ takes "set default".', hint);
  }
  const action = choiceOf(scope, annotation, ACTIONS);
  if (action === 'set null' && field.model?.required) {
    const message = `${show(field.model.name)} is required, so it cannot be set to null.`;
    refuseArgument(scope, annotation, message, 'Choose cascade or restrict.');
  }
  return action;
}

function optionsOf(scope: Scope, field: FieldSymbol): Pick<Reference, 'name' | 'deferrable'> {
  const named = knownAnnotation(field, 'foreignKeyName');
  const deferred = knownAnnotation(field, 'deferrable');
  const name = named && nameIn(scope, named);
  const deferrable = deferred ? deferralOf(scope, deferred) : scope.schema.deferrable;
  return { ...(name !== undefined && { name }), ...(deferrable && { deferrable }) };
}
