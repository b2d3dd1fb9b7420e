if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '// %s'
vim.bo.comments = '://,b:#'
-- A declaration ends with its line, so wrapping one would break it.
vim.opt_local.formatoptions:remove('t')
vim.bo.expandtab = true
vim.bo.shiftwidth = 2

vim.api.nvim_buf_create_user_command(0, 'CtsCompile', function(command)
  require('cts.compile').run(command.args, command.mods)
end, {
  nargs = '?',
  desc = 'Compile this schema into a new window',
  complete = function(typed)
    return require('cts.compile').targets(typed)
  end,
})

require('cts.parser').highlight(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = table.concat({
  'setlocal commentstring< comments< formatoptions< expandtab< shiftwidth<',
  'delcommand -buffer CtsCompile',
  [[call v:lua.require'cts.parser'.stop(bufnr())]],
}, ' | ')
