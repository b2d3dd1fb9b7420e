local M = {}

-- The plugin may be linked into a package folder.
local this_file = vim.fn.resolve(vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p'))

--- The clone of tree-sitter-cts that holds this plugin.
M.clone = vim.fn.fnamemodify(this_file, ':h:h:h:h:h')

M.no_command = 'The cts command was not found. Install Node 20 or later, and run "npm ci" in ' .. M.clone .. '.'

--- The command line that runs cts with these arguments: the cts on the PATH, else the clone's. Nil if there is none.
function M.command(...)
  local built = M.clone .. '/dist/cts.cjs'
  if vim.fn.executable('cts') == 1 then
    return { vim.fn.exepath('cts'), ... }
  elseif vim.fn.filereadable(built) == 1 and vim.fn.executable('node') == 1 then
    return { 'node', built, ... }
  end
end

return M
