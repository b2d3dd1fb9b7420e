-- Indentation has meaning in CTS: after a comma, an indented line continues a table, an enum or a group.
local M = {}

local tree = require('cts.tree')

local function is_open_after(declaration, line)
  local last
  for child in declaration:iter_children() do
    if child:start() < line and child:type() ~= 'comment' then
      last = child:type()
    end
  end
  return tree.LISTS[declaration:type()] and last == ','
end

function M.of_line(line)
  local root = tree.root()
  if not root then
    return -1
  end
  local own = tree.declaration_at(root, line)
  if own and own:type() ~= 'invalid_line' then
    return tree.LISTS[own:type()] and own:start() < line - 1 and vim.fn.shiftwidth() or 0
  end
  local above = tree.declaration_at(root, line - 1)
  return above and is_open_after(above, line - 1) and vim.fn.shiftwidth() or 0
end

return M
