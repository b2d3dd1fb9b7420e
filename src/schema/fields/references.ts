import { error, show } from '../../syntax/problem';
import { choiceOf } from '../annotations/arguments';
import type { Action } from '../model';
import { knownAnnotation, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';

export const ACTIONS: readonly Action[] = ['cascade', 'restrict', 'set null', 'no action'];

/** What a reference does unless an annotation says otherwise. */
export function defaultActions(kind: 'parent' | 'lookup', required: boolean): { onUpdate: Action; onDelete: Action } {
  if (kind === 'parent') return { onUpdate: 'cascade', onDelete: 'cascade' };
  return { onUpdate: 'restrict', onDelete: required ? 'restrict' : 'set null' };
}

/** Completes each reference, and makes its target unique, as a foreign key needs. */
export function linkReferences(scope: Scope, tables: readonly TableSymbol[]): void {
  for (const table of tables) {
    for (const field of table.references) {
      const {
        model,
        target,
        node: { reference },
      } = field;
      if (!model || !reference || !target?.model) continue;
      const { onUpdate, onDelete } = defaultActions(reference.kind, model.required);
      model.reference = {
        kind: reference.kind,
        table: target.owner.model.name,
        field: target.model.name,
        sqlTable: target.owner.model.sqlName,
        sqlField: target.model.sqlName,
        onUpdate: actionOf(scope, field, 'onUpdate') ?? onUpdate,
        onDelete: actionOf(scope, field, 'onDelete') ?? onDelete,
      };
      if (target.index >= target.owner.keyLength) {
        target.model.unique = true;
        // The one now depends on the other, in both directions.
        table.isReusable = target.owner.isReusable = false;
      } else if (target.owner.keyLength > 1 && !target.model.unique) {
        scope.problems.push(
          error(
            'compound-key-reference',
            reference,
            `${show(target.model.name)} is only a part of the key of ${show(target.owner.model.name)}, so it does not name one record.`,
            {
              hint: 'Mark it ^ if it is unique by itself, or give that table a key of one field.',
            },
          ),
        );
      }
    }
  }
}

function actionOf(scope: Scope, field: FieldSymbol, known: string): Action | undefined {
  const annotation = knownAnnotation(field, known);
  const action = annotation && choiceOf(scope, annotation, ACTIONS);
  if (annotation && action === 'set null' && field.model?.required) {
    scope.problems.push(
      error(
        'invalid-annotation',
        annotation.span,
        `${show(field.model.name)} is required, so it cannot be set to null.`,
        { hint: 'Choose cascade or restrict.' },
      ),
    );
  }
  return action;
}
