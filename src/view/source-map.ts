import { placeFinder, type Place } from '../schema/diagnostics';
import { placeOf, type Scope } from '../schema/symbols';
import type { Declaration } from '../syntax/declarations';
import type { Span } from '../syntax/problem';
import { fileOf } from '../syntax/source-file';
import type { Spot } from './graph';

/** Where the parts of a diagram are written. It is plain data, and exists for a file with errors too. */
export interface SourceMap {
  /** The name of each table, enum, field and value. */
  readonly names: readonly (Spot & Place)[];
  /** The lines about each table and enum: its declaration, annotations and records. */
  readonly regions: readonly (Spot & Place)[];
}

export function sourceMapOf({ files, types, declarations }: Scope): SourceMap {
  const find = placeFinder(files);
  const names = [...types].flatMap(([name, symbol]) => {
    const members =
      symbol.kind === 'enum'
        ? symbol.declaration.values.map((value) => ({ member: value.text, ...find(value) }))
        : symbol.fields.flatMap((field) =>
            field.name === undefined ? [] : { member: field.name, ...find(placeOf(field)) },
          );
    return [{ name, ...find(symbol.declaration.name) }, ...members.map((member) => ({ name, ...member }))];
  });
  // A run of lines about one table is one region, so records do not make the map large.
  const runs: ({ name: string | undefined } & Span)[] = [];
  for (const declaration of declarations) {
    const [name, last] = [subjectOf(declaration), runs.at(-1)];
    const continues = last && last.name === name && fileOf(files, last.start) === fileOf(files, declaration.start);
    if (continues) runs.pop();
    runs.push({ name, start: continues ? last.start : declaration.start, end: declaration.end });
  }
  const regions = runs.flatMap((run) =>
    run.name !== undefined && types.has(run.name) ? { name: run.name, ...find(run) } : [],
  );
  return { names, regions };
}

function subjectOf(declaration: Declaration): string | undefined {
  if (declaration.kind === 'annotation') return declaration.target?.text;
  return 'name' in declaration && declaration.kind !== 'group' ? declaration.name.text : undefined;
}

/** Where a spot is declared. A member that is gone stands for its table. */
export function placeOfSpot({ names }: SourceMap, { name, member }: Spot): Place | undefined {
  const own = names.filter((entry) => entry.name === name);
  return own.find((entry) => entry.member === member) ?? own[0];
}

/** The table or enum that a line is about, with the member whose name holds the position. */
export function spotAt(
  { names, regions }: SourceMap,
  { file, line, column }: { readonly file: string | undefined; readonly line: number; readonly column: number },
): Spot | undefined {
  const name = regions.find((region) => region.file === file && region.line <= line && line <= region.endLine)?.name;
  if (name === undefined) return undefined;
  const members = names.filter((entry) => entry.name === name && entry.line === line);
  const here = members.filter((entry) => entry.file === file && entry.column <= column && column <= entry.endColumn);
  // A field group's fields all stand at one place.
  return { name, member: here.length === 1 ? here[0]?.member : undefined };
}
