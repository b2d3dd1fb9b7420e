import { inspect } from 'node:util';
import { version } from '../../package.json';
import { describeFailure, writeError } from './streams';
import { quoteForTerminal, say, withoutPasswords } from './terminal';

/** Prints a failure that no code expected, with all that a bug report needs. */
export function reportBug(failure: unknown): void {
  say(`Internal error: ${describeFailure(failure)}`);
  // Unlike `stack`, this shows the causes too.
  writeError(`${withoutPasswords(inspect(failure)).split('\n').map(quoteForTerminal).join('\n')}\n`);
  say(
    `This is a bug in cts ${version} (Node ${process.version}, ${process.platform}). ` +
      'Please report it, with the lines above, your command and its input.',
  );
}
