import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';

export function canAsk(): boolean {
  return isatty(0) && isatty(2);
}

/** Asks on the terminal. Anything but a yes is a no, and so is the end of the input. */
export function confirm(question: string): Promise<boolean> {
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise((resolve) => {
    lines.on('close', () => resolve(false));
    lines.question(`${question} [y/N] `, (answer) => {
      resolve(/^y(es)?$/i.test(answer.trim()));
      lines.close();
    });
  });
}
