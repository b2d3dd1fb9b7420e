import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { folderWith, ROOT } from './cli';
import { succeed } from './programs';

export function debianNeovim() {
  installPackages('neovim');
  return '/usr/bin/nvim';
}

interface Session {
  /** Where the plugin keeps the parser that it builds. */
  data: string;
  files?: Record<string, string>;
  env?: Record<string, string>;
  plugin?: string;
}

/** Runs the body of a Lua function in a headless Neovim that has the plugin, and gives what it returns. */
export function inNeovim(program: string, lua: string, session: Session) {
  const { data, files, env, plugin = join(ROOT, 'editors/neovim') } = session;
  const folder = folderWith({
    ...files,
    'nvim/init.lua': `vim.opt.runtimepath:append([[${plugin}]])`,
    'test.lua': `
      notices = {}
      vim.notify = function(message) table.insert(notices, message) end
      function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\\n') end
      function press(keys) vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false) end
      local ok, value = pcall(function() ${lua} end)
      vim.fn.writefile({ vim.json.encode({ ok = ok, value = value, error = vim.v.errmsg }) }, 'result.json')`,
  });
  succeed(program, ['--headless', '-n', '-i', 'NONE', '-c', 'luafile test.lua', '-c', 'qall!'], {
    cwd: folder,
    timeout: 120_000,
    env: {
      ...process.env,
      XDG_CONFIG_HOME: folder,
      XDG_CACHE_HOME: folder,
      XDG_STATE_HOME: folder,
      XDG_DATA_HOME: data,
      ...env,
    },
  });
  const { ok, value, error } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  if (!ok || error) throw new Error(`Neovim reported: ${ok ? error : value}`);
  return value;
}
