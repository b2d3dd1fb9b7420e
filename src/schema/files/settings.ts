import type { AnnotationDeclaration, Declaration } from '../../syntax/declarations';
import { error, show, type Problem } from '../../syntax/problem';
import { knownAnnotationNamed } from '../annotations/known';
import { booleanOf } from '../values/simple';
import { isSchemaAnnotation } from './includes';

/** Whether a declaration sets something once for the whole schema. `schema@` holds only for its own file. */
export function isSetting(declaration: Declaration): declaration is AnnotationDeclaration {
  if (!isSchemaAnnotation(declaration)) return false;
  const { text } = declaration.name;
  const known = knownAnnotationNamed(text);
  return known?.name === text && text !== 'schema' && known.on.includes('schema') && known.repeatsOn !== 'schema';
}

/** What is wrong with a setting in an included file, which may only repeat one of the first file. */
export function checkRepeat(setting: AnnotationDeclaration, firstFile: readonly AnnotationDeclaration[]): Problem[] {
  const { name, value } = setting;
  if (!value) return [...setting.problems];
  const first = firstFile.find((other) => other.name.text.toLowerCase() === name.text.toLowerCase());
  if (!first) {
    const message = `${name.text}@ holds for the whole schema, and the first file does not set it.`;
    return [error('conflicting-setting', setting, message, { hint: 'Move this line to the first file.' })];
  }
  if (!first.value || meaningOf(first) === meaningOf(setting)) return [];
  return [
    error('conflicting-setting', value, `${name.text}@ is ${show(first.value.text)} in the first file.`, {
      hint: 'A schema has one value for this. Remove this line, or make the two the same.',
      related: { span: first.value, message: 'It is set here.' },
    }),
  ];
}

function meaningOf({ value }: AnnotationDeclaration): string | boolean {
  const text = value?.quoted ?? value?.text ?? '';
  return booleanOf(text) ?? text.toLowerCase().replace(/\s+/g, ' ');
}
