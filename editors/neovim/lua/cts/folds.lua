-- A 'foldexpr'. A query could match runs of records too, but would take quadratic time on a long one.
local M = {}

local tree = require('cts.tree')

--- The name of the table that a record is for. Nil for any other node.
local function table_of(node)
  if node and node:type() == 'record' then
    local row, first, _, last = node:child(0):range()
    return vim.fn.getline(row + 1):sub(first + 1, last)
  end
end

local function level_of(line)
  local root = tree.root()
  local node = root and tree.declaration_at(root, line)
  if not node then
    return '0'
  elseif node:type() == 'record' then
    return table_of(node) == table_of(tree.declaration_at(root, line - 1)) and '1' or '>1'
  elseif node:type() == 'sql_block' or tree.LISTS[node:type()] then
    return node:start() < line - 1 and '1' or '>1'
  end
  return '0'
end

--- For each window, the levels that it was given since the last check.
local given = {}

--- After some edits, such as an undo, Neovim asks for levels before it tells the tree. So they are checked once more.
local function check(window)
  local levels = given[window]
  given[window] = nil
  if not vim.api.nvim_win_is_valid(window) then
    return
  end
  vim.api.nvim_win_call(window, function()
    if vim.bo.filetype ~= 'cts' or vim.wo.foldmethod ~= 'expr' then
      return
    end
    for line, level in pairs(levels) do
      if level_of(line) ~= level then
        -- Setting the option computes all folds again.
        return vim.cmd('setlocal foldmethod=expr')
      end
    end
  end)
end

function M.level(line)
  local window = vim.api.nvim_get_current_win()
  if not given[window] then
    given[window] = {}
    vim.schedule(function()
      check(window)
    end)
  end
  given[window][line] = level_of(line)
  return given[window][line]
end

return M
