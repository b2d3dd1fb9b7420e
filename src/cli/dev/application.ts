import { spawn, type ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { EXIT } from '../command';
import { describeFailure, isCode } from '../streams';
import { say } from '../terminal';

/** The command after `--`. */
export class Application {
  /** Gives its exit code, in a shell's form if a signal ended it. */
  readonly ended: Promise<number>;
  private readonly child: ChildProcess;
  private hasHadSignal = false;

  constructor([program = '', ...args]: readonly string[], url: string) {
    // On Windows, npm and its like are scripts that only a shell runs.
    const shell = process.platform === 'win32';
    const spell = (word: string): string =>
      shell && /[\s&|<>^"]/.test(word) ? `"${word.replaceAll('"', '""')}"` : word;
    const env = { ...process.env, DATABASE_URL: url };
    this.child = spawn(spell(program), args.map(spell), { stdio: 'inherit', env, shell });
    process.on('exit', () => this.child.kill());
    this.ended = new Promise((resolve) => {
      this.child.on('exit', (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
      this.child.on('error', (failure) => {
        say(
          `Cannot run ${program}: ${isCode(failure, 'ENOENT') ? 'there is no such command' : describeFailure(failure)}.`,
        );
        resolve(EXIT.badUsage);
      });
    });
  }

  passOn(signal: NodeJS.Signals): void {
    // A terminal sends Ctrl+C to the command too, and a second one makes many programs skip their cleanup.
    if (signal !== 'SIGINT' || !isatty(0) || this.hasHadSignal) this.child.kill(signal);
    this.hasHadSignal = true;
  }
}
