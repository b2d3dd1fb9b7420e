if vim.g.loaded_cts then
  return
end
vim.g.loaded_cts = true

require('cts.filetype').register()

if vim.lsp.enable and require('cts.paths').command() then
  vim.lsp.enable('cts')
  -- The server's tokens lie over the highlights, and would hide what those tell apart. @lsp has no style.
  local groups = { enum = '@type.definition', interface = '@module', variable = '@label', property = '@lsp' }
  for token, group in pairs(groups) do
    vim.cmd(('highlight default link @lsp.type.%s.cts %s'):format(token, group))
  end
end
