-- :checkhealth cts
local M = {}

local paths = require('cts.paths')

local function report(kind, message)
  local health = vim.health or require('health')
  local write = health[kind] or health['report_' .. kind]
  write(message)
end

local function check_parser()
  local loaded, failure = require('cts.parser').ready()
  if not loaded then
    return report('error', 'The parser is not loaded. ' .. failure)
  end
  report('ok', 'The parser is loaded.')
  local compiled, reason = pcall(vim.treesitter.query.get or vim.treesitter.query.get_query, 'cts', 'highlights')
  if compiled then
    report('ok', 'The highlights fit the parser.')
  else
    report('error', 'The highlights do not fit the parser. Restart Neovim after an update. ' .. reason)
  end
end

local function check_command()
  local command = paths.command('--version')
  if not command then
    return report('error', paths.no_command)
  end
  local output = vim.trim(vim.fn.system(command))
  report(vim.v.shell_error == 0 and 'ok' or 'error', table.concat(command, ' ') .. ': ' .. output)
end

local function check_server()
  if not vim.lsp.enable then
    report('warn', 'The language server needs Neovim 0.11 or later.')
  elseif #vim.lsp.get_clients({ name = 'cts' }) > 0 then
    report('ok', 'The language server is running.')
  else
    report('info', 'The language server is not running. It starts with the first schema that you open.')
  end
end

function M.check()
  report('start', 'Concise Table Schema')
  check_parser()
  check_command()
  check_server()
end

return M
