return {
  cmd = require('cts.paths').command('lsp'),
  filetypes = { 'cts' },
  root_markers = { '.git' },
}
