-- Indentation has meaning in CTS: after a comma, an indented line continues a table, an enum or a group.
local M = {}

local LISTS = { table_declaration = true, enum_declaration = true, group_declaration = true }

--- The declaration or comment that holds the first character of a line. Nil for a blank line.
local function declaration_at(root, line)
  local column = vim.fn.getline(line):find('%S')
  local node = column and root:descendant_for_range(line - 1, column - 1, line - 1, column)
  while node and node:parent() and node:parent():parent() do
    node = node:parent()
  end
  return node
end

local function is_open_after(declaration, line)
  local last
  for child in declaration:iter_children() do
    if child:start() < line and child:type() ~= 'comment' then
      last = child:type()
    end
  end
  return LISTS[declaration:type()] and last == ','
end

function M.of_line(line)
  if not require('cts.parser').ready() then
    return -1
  end
  local root = vim.treesitter.get_parser(0, 'cts'):parse()[1]:root()
  local own = declaration_at(root, line)
  if own and own:type() ~= 'invalid_line' then
    return own:start() < line - 1 and vim.fn.shiftwidth() or 0
  end
  local above = declaration_at(root, line - 1)
  return above and is_open_after(above, line - 1) and vim.fn.shiftwidth() or 0
end

return M
