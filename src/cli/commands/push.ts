import { withConnection } from '../../database/connect';
import { pushSchema, type Outcome, type Push } from '../../database/push';
import { isDatabaseUrl } from '../../database/secrets';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import { analyzeFiles } from '../../schema/source';
import { Script } from '../../sql/script';
import { count } from '../../syntax/problem';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { canAsk, confirm } from '../confirm';
import { databaseUrl } from '../database-url';
import { printFindings, printProblems } from '../report';
import { schemaPath } from '../schema-path';
import { loadInput } from '../sources';
import { writeOut } from '../streams';
import { quoteForTerminal, say } from '../terminal';

export const command: Command = {
  help: `Usage: cts push [schema] [options]

Makes a Postgres database match a schema. It shows the plan and its hazards, asks, and applies it.
An empty database gets the records too. The default schema is schema.cts or db/schema.cts.

Options:
  --db <url>         the database; by default DATABASE_URL, from the environment or .env
  -y, --yes          do not ask; without a terminal, nothing is applied unless this is given
  --allow-data-loss  allow dropping a table, field or enum value, and narrowing a type
  --online           build indexes and check rows without blocking writes
  --encoding <name>  the encoding of files without a byte-order mark

Examples:
  cts push
  cts push shop.cts --db postgres://app@localhost/shop --yes
`,
  run,
};

const LONGEST_SHOWN = 2000;

async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    db: { type: 'string' },
    yes: { type: 'boolean', short: 'y' },
    'allow-data-loss': { type: 'boolean' },
    online: { type: 'boolean' },
    encoding: { type: 'string' },
  });
  if (positionals.length > 1 || positionals.some(isDatabaseUrl))
    throw new UsageError('push takes one schema, and the database after --db. See cts push --help.');
  const url = databaseUrl(values.db);
  const analysis = await analyzeFiles(await loadInput(schemaPath(positionals[0]), encodingOption(values.encoding)));
  if (hasErrors(analysis.scope.problems)) {
    printProblems(analysis.scope.files, finishProblems(analysis.scope.problems));
    return EXIT.badInput;
  }
  return withConnection(url, async (connection) => {
    let shown: Push | undefined;
    const ask = async (): Promise<boolean> =>
      canAsk() && confirm(`Apply this to ${quoteForTerminal(connection.name)}?`);
    const outcome = await pushSchema(connection, analysis, {
      allowsLoss: values['allow-data-loss'] === true,
      isOnline: values.online === true,
      log: say,
      show: (push) => show((shown = push)),
      confirm: values.yes ? undefined : ask,
    });
    say(summaryOf(outcome, shown, connection.name));
    return outcome === 'applied' || outcome === 'unchanged' ? EXIT.success : EXIT.badInput;
  });
}

/** The warnings come last, so that they are in view at the question. */
function show({ script, records, findings }: Push): void {
  if (script) writeOut(records > 0 ? withShortInserts(script) : script);
  printFindings(findings);
}

/** A failed statement is still reported by its line in the whole plan, so a cut names the lines that it leaves out. */
function withShortInserts(script: string): string {
  let [result, copied, line] = ['', 0, 1];
  const linesIn = (text: string): number => text.split('\n').length - 1;
  const statements = new Script(script);
  for (let piece; (piece = statements.next());) {
    if (piece.sql.length <= LONGEST_SHOWN || !piece.sql.startsWith('INSERT')) continue;
    const kept = script.slice(copied, script.indexOf('\n', piece.start) + 1);
    const first = (line += linesIn(kept));
    line += linesIn(piece.sql) - 1;
    result += `${kept}    -- The records, lines ${first} to ${line} of the plan, are not shown.\n    `;
    copied = piece.start + piece.sql.length;
  }
  return result + script.slice(copied);
}

function summaryOf(outcome: Outcome, push: Push | undefined, database: string): string {
  const errors = (code: string): number =>
    (push?.findings ?? [])
      .flatMap(({ problems }) => problems)
      .filter((each) => each.severity === 'error' && each.code === code).length;
  switch (outcome) {
    case 'applied':
      return `Pushed to ${database}${push?.records ? `, with ${count(push.records, 'record')}` : ''}.`;
    case 'unchanged':
      return 'The database needs no change.';
    case 'declined':
      return canAsk()
        ? 'Nothing applied.'
        : 'Nothing applied: there is no terminal to ask for confirmation. To continue, pass --yes.';
    case 'outdated':
      return 'Nothing applied: the database has changed since this plan was made. Push again.';
    case 'refused':
      if (errors('blocking-rows') > 0) return 'Nothing applied: existing rows would make the plan fail.';
      return errors('data-loss') > 0
        ? `Nothing applied: ${count(errors('data-loss'), 'change')} can lose data. To continue, pass --allow-data-loss.`
        : 'Nothing applied.';
  }
}
