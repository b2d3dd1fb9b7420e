-- What indentation and folds ask of the current buffer's tree.
local M = {}

M.LISTS = { table_declaration = true, enum_declaration = true, group_declaration = true }

--- Nil if the parser could not be built.
function M.root()
  if require('cts.parser').ready() then
    return vim.treesitter.get_parser(0, 'cts'):parse()[1]:root()
  end
end

--- The declaration or comment that holds the first character of a line. Nil for a blank line.
function M.declaration_at(root, line)
  local column = vim.fn.getline(line):find('%S')
  local node = column and root:descendant_for_range(line - 1, column - 1, line - 1, column)
  local declaration
  -- Each call of parent() searches from the root.
  while node and node:type() ~= 'source_file' do
    declaration, node = node, node:parent()
  end
  return declaration
end

return M
