import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { LineEdit } from './line-edits';

/** A file in corrections/: the lines of released results that a corrected fault changes. */
interface CorrectionFile {
  reason: string;
  /** Each place is the name of a result, a colon, and a line of its released text. */
  changes: { remove: string[]; add: string[]; at: string[] }[];
}

interface Correction extends LineEdit {
  file: string;
}

const FOLDER = new URL('corrections/', import.meta.url);
mkdirSync(FOLDER, { recursive: true });

const textOf = ({ remove, add }: LineEdit) => JSON.stringify([remove, add]);

export class Corrections {
  readonly reasons = new Map<string, string>();
  private readonly byResult = new Map<string, Correction[]>();

  constructor() {
    for (const file of readdirSync(FOLDER)) {
      const { reason, changes }: CorrectionFile = JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'));
      this.reasons.set(file, reason);
      for (const { remove, add, at } of changes)
        for (const place of at) {
          const [, result, line] = /^(.*):(\d+)$/.exec(place)!;
          this.byResult.set(result, [...this.of(result), { file, line: Number(line), remove, add }]);
        }
    }
  }

  of(result: string) {
    return this.byResult.get(result) ?? [];
  }

  /** Makes these the result's edits. Those that no file has yet go to the given one. */
  record(result: string, edits: LineEdit[], file: string) {
    const fileOf = (edit: LineEdit) =>
      this.of(result).find((known) => known.line === edit.line && textOf(known) === textOf(edit))?.file ?? file;
    this.byResult.set(
      result,
      edits.map((edit) => ({ ...edit, file: fileOf(edit) })),
    );
  }

  save() {
    for (const [file, reason] of this.reasons) {
      const changes = new Map<string, CorrectionFile['changes'][number]>();
      for (const result of [...this.byResult.keys()].sort())
        for (const edit of this.of(result).filter((correction) => correction.file === file)) {
          const change = changes.get(textOf(edit)) ?? { remove: edit.remove, add: edit.add, at: [] };
          changes.set(textOf(edit), change);
          change.at.push(`${result}:${edit.line}`);
        }
      const path = new URL(file, FOLDER);
      if (changes.size === 0) rmSync(path, { force: true });
      else writeFileSync(path, `${JSON.stringify({ reason, changes: [...changes.values()] }, undefined, 1)}\n`);
    }
  }
}
