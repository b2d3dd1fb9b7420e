if vim.g.loaded_cts then
  return
end
vim.g.loaded_cts = true

require('cts.filetype').register()

if vim.lsp.enable and require('cts.paths').command() then
  vim.lsp.enable('cts')
end
