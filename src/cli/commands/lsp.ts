import { readArguments, UsageError, type Command } from '../command';
import { DISK } from '../disk';

export const command: Command = {
  help: `Usage: cts lsp [options]

Runs the language server on stdin and stdout. An editor starts it; see docs/language-server.md for what it offers.

Options:
  --stdio                  accepted because many editors pass it; there is no other transport
  --clientProcessId <pid>  exit when this process has ended
`,
  run,
};

async function run(args: string[]): Promise<number> {
  // vscode-languageserver reads the process id from the arguments itself.
  const { positionals } = readArguments(args, { stdio: { type: 'boolean' }, clientProcessId: { type: 'string' } });
  if (positionals.length > 0) throw new UsageError('lsp takes no files: the editor sends them. See cts lsp --help.');
  const { serve } = await import('../../service/server');
  await serve(DISK);
  // The protocol's `exit`, or the end of stdin, ends the process with a code of its own.
  return new Promise<never>(() => undefined);
}
