import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { createProtocolConnection, type PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { CLI } from './cli';

/** Starts `cts lsp` and initializes it, as an editor does. */
export async function startServer(capabilities: object = {}, args?: string[]) {
  const server = connectToServer(args);
  const initialized = await server.request<{ capabilities: Record<string, unknown> }>('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities,
  });
  await server.notify('initialized', {});
  return { ...server, capabilities: initialized.capabilities };
}

/** Starts `cts lsp`, and speaks to it over stdio. */
export function connectToServer(args = ['--stdio']) {
  const server = spawn(process.execPath, [CLI, 'lsp', ...args]);
  const exited = once(server, 'exit').then(([code]) => code as number);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  let stderr = '';
  server.stderr.on('data', (chunk) => (stderr += chunk));
  let onPublished: (params: PublishDiagnosticsParams) => void = () => undefined;
  const published: Record<string, string[]> = {};
  const messages: string[] = [];
  connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) => {
    published[params.uri] = params.diagnostics.map(({ code }) => String(code));
    onPublished(params);
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.listen();
  const request = connection.sendRequest.bind(connection) as <Result>(
    method: string,
    params?: object,
  ) => Promise<Result>;
  return {
    request,
    /** The codes of the latest diagnostics, by URI. */
    published,
    messages,
    notify: (method: string, params?: object) => connection.sendNotification(method, params),
    answer: (method: string, handler: (params) => object) => connection.onRequest(method, handler),
    /** The next diagnostics for this version. Ask before sending the change. */
    diagnostics: (version?: number) =>
      new Promise<PublishDiagnosticsParams['diagnostics']>((resolve) => {
        onPublished = (params) => params.version === version && resolve(params.diagnostics);
      }),
    closeInput: () => server.stdin.end(),
    exited,
    stderr: () => stderr,
  };
}
