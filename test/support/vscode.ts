import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { run } from '../../scripts/lib/run.mjs';
import { codeServer, currentNode } from '../../scripts/lib/tools.mjs';

const QUIET = {
  'chat.disableAIFeatures': true,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

/**
 * Starts VS Code on a folder with these files, with the packed extension installed. It and the browser share a
 * network namespace that has only loopback, which takes root.
 */
export async function startVsCode(
  files: Record<string, string>,
  { settings = {}, keybindings = [] as object[], isTrusted = true } = {},
) {
  installPackages('chromium', 'fonts-dejavu-core', 'iproute2');
  const program = [currentNode(), codeServer()];
  const home = mkdtempSync(join(tmpdir(), 'cts-vscode-'));
  const folder = join(home, 'project');
  const write = (path: string, text: string, mode?: number) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode });
  };
  for (const [name, text] of Object.entries(files)) write(join(folder, name), text);
  write(join(home, 'data/User/settings.json'), JSON.stringify({ ...QUIET, ...settings }));
  write(join(home, 'data/User/keybindings.json'), JSON.stringify(keybindings));
  run(process.execPath, ['scripts/vsix.mjs', join(home, 'cts.vsix')], { stdio: ['ignore', 'ignore', 'inherit'] });

  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: '{}' };
  const isolated = (...args: string[]) => [
    ...['--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...program],
    ...['--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions'), ...args],
  ];
  execFileSync('unshare', isolated('--install-extension', join(home, 'cts.vsix')), { env, stdio: 'pipe' });
  const options = [
    '--bind-addr=127.0.0.1:0',
    '--auth=none',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
  ];
  const server = spawn('unshare', isolated(...options, ...(isTrusted ? ['--disable-workspace-trust'] : [])), {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(server, 'exit');
  const stopServer = async () => {
    if (server.exitCode === null) process.kill(-server.pid!, 'SIGKILL');
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };

  try {
    const address = await addressOf(server.stdout);
    const browserScript = join(home, 'browser');
    write(browserScript, `#!/bin/sh\nexec nsenter --net=/proc/${server.pid}/ns/net chromium "$@"\n`, 0o755);
    const browser = await chromium.launch({ executablePath: browserScript });
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(90_000);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    return { page, folder, stop: () => browser.close().finally(stopServer) };
  } catch (failure) {
    await stopServer();
    throw failure;
  }
}

async function addressOf(output: NodeJS.ReadableStream) {
  for await (const line of createInterface({ input: output })) {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (!address) continue;
    setImmediate(() => output.resume());
    return address;
  }
  throw new Error('code-server did not start.');
}
