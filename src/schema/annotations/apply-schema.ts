import type { Name } from '../../syntax/declarations';
import { identityOf } from '../fields/identity';
import { ACTIONS, deferralOf } from '../fields/references';
import { checkLabel } from '../sql-names';
import { knownAnnotation, type AnnotationSymbol, type Scope } from '../symbols';
import { choiceOf, expectArgument, flagOf } from './arguments';
import { readOutputs } from './outputs';

export function applySettings(scope: Scope): void {
  const { schema } = scope;
  const version = knownAnnotation(schema, 'ctsVersion');
  schema.version = (version && choiceOf(scope, version, ['2', '1.2', '1.3'] as const)) ?? schema.version;
  for (const annotation of schema.annotations ?? []) {
    const { known } = annotation;
    if (known === 'naming') schema.naming = choiceOf(scope, annotation, ['snake_case'] as const);
    else if (known === 'onDelete' || known === 'onUpdate') schema[known] = choiceOf(scope, annotation, ACTIONS);
    else if (known === 'deferrable') schema.deferrable = deferralOf(scope, annotation);
    else if (known === 'identity') schema.identity = identityOf(scope, annotation);
    else if (known === 'indexReferences') schema.indexesReferences = flagOf(scope, annotation) ?? true;
    else if (known === 'ignore') for (const { text } of namesOf(scope, annotation)) schema.ignored.add(text);
    else if (known === 'extension') for (const name of namesOf(scope, annotation)) addExtension(scope, name);
  }
  schema.outputs = readOutputs(scope);
}

function namesOf(scope: Scope, annotation: AnnotationSymbol): readonly Name[] {
  const names = annotation.declaration.value?.names;
  const lacksComma = names?.some(({ text, start }) => /\s/.test(text) && scope.text[start] !== '"');
  return (lacksComma ? undefined : names) ?? expectArgument(scope, annotation, 'names between commas') ?? [];
}

function addExtension(scope: Scope, name: Name): void {
  checkLabel(scope, name.text, name, 'name');
  if (!scope.schema.extensions.has(name.text)) scope.schema.extensions.set(name.text, name);
}
