import { spawn } from 'node:child_process';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { outputOf } from '../scripts/lib/run.mjs';
import { ctsTables, keystroke } from './workloads.mjs';

const TABLES = 1000;
const uri = 'file:///schema.cts';

/** The resident memory of `cts lsp` in MiB, after 2,000 and after 10,000 edits, each of which waits for its diagnostics. */
export async function serverMemory(cli) {
  const server = spawn(process.execPath, [cli, 'lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const send = (method, params) =>
    new Promise((resolve) => {
      connection.onNotification('textDocument/publishDiagnostics', resolve);
      void connection.sendNotification(method, params);
    });
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  await send('textDocument/didOpen', { textDocument: { uri, languageId: 'cts', version: 0, text: ctsTables(TABLES) } });
  const mib = [];
  for (let version = 1; version <= 10_000; version++) {
    await send('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [keystroke(version - 1, TABLES)],
    });
    if (version === 2000 || version === 10_000)
      mib.push(Number(outputOf('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024);
  }
  connection.dispose();
  server.kill();
  return mib;
}
