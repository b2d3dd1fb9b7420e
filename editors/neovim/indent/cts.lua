if vim.b.did_indent then
  return
end
vim.b.did_indent = 1

vim.bo.indentexpr = [[v:lua.require'cts.indent'.of_line(v:lnum)]]
vim.bo.indentkeys = '!^F,o,O'
vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
