import { parseArgs, type ParseArgsConfig } from 'node:util';
import { hidePassword } from '../database/secrets';
import { isTargetName, TARGET_NAMES, type TargetName } from '../emit/targets';
import { closest } from '../schema/suggest';
import { encodingNamed } from '../syntax/decode';
import { show } from '../syntax/problem';

export const EXIT = { success: 0, badInput: 1, difference: 1, badUsage: 2, bug: 2 } as const;

export interface Command {
  /** What `cts <command> --help` prints. */
  readonly help: string;
  /** Gives the exit code. */
  readonly run: (args: string[]) => Promise<number>;
}

/** Wrong usage, or a file that cannot be read or written: one line on stderr, and exit 2. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;

export function readArguments<const Known extends Options>(
  args: string[],
  options: Known,
): ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>> {
  // A lenient pass first, since Node's own messages are long and suggest nothing.
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const option = Object.hasOwn(options, token.name) ? options[token.name] : undefined;
    if (!option)
      throw unknownChoice(
        'option',
        token.rawName,
        Object.keys(options).map((name) => `--${name}`),
      );
    if (option.type === 'boolean' && token.value !== undefined)
      throw new UsageError(`${token.rawName} takes no value.`);
    if (option.type === 'string' && (!token.value || (!token.inlineValue && /^-./.test(token.value))))
      throw new UsageError(`${token.rawName} needs a value.`);
  }
  return parseArgs({ args, options, allowPositionals: true });
}

export function unknownChoice(noun: string, word: string, choices: readonly string[]): UsageError {
  const meant = closest(word, choices);
  return new UsageError(
    `There is no ${noun} ${show(hidePassword(word))}. ${meant ? `Did you mean ${show(meant)}?` : `Choose from: ${choices.join(', ')}.`}`,
  );
}

export function targetOption(name: string | undefined): TargetName | undefined {
  if (name === undefined || isTargetName(name)) return name;
  throw unknownChoice('target', name, TARGET_NAMES);
}

export function encodingOption(label: string | undefined): string | undefined {
  const name = label === undefined ? undefined : encodingNamed(label);
  if (label !== undefined && !name)
    throw new UsageError(
      `There is no encoding ${show(hidePassword(label))}. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  return name;
}
