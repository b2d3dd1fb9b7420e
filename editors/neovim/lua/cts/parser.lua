-- Builds the parser from the clone when it is first needed, and again after an update.
local M = {}

local sources = require('cts.paths').clone .. '/src'
local source = sources .. '/parser.c'
local library = vim.fn.stdpath('data') .. '/cts/cts.so'

local function find_compiler()
  for _, name in ipairs({ vim.env.CC or 'cc', 'cc', 'gcc', 'clang' }) do
    if vim.fn.executable(name) == 1 then
      return name
    end
  end
  error('There is no C compiler on the PATH. Install one, or name it in $CC.', 0)
end

local function build()
  -- Another Neovim may have the old file mapped, or be building too.
  local fresh = library .. '.' .. vim.fn.getpid()
  vim.fn.mkdir(vim.fn.fnamemodify(library, ':h'), 'p')
  local output = vim.fn.system({ find_compiler(), '-shared', '-fPIC', '-Os', '-I', sources, source, '-o', fresh })
  if vim.v.shell_error ~= 0 then
    error('The C compiler failed: ' .. output, 0)
  end
  vim.fn.rename(fresh, library)
end

local function load()
  if vim.fn.filereadable(source) == 0 then
    error(source .. ' is missing. The plugin must stay in its clone of tree-sitter-cts.', 0)
  end
  if vim.fn.getftime(library) < vim.fn.getftime(source) then
    build()
  end
  if vim.treesitter.language.add then
    vim.treesitter.language.add('cts', { path = library })
  else
    vim.treesitter.language.require_language('cts', library)
  end
end

local loaded, failure

--- Whether the parser is loaded, and if not, why. It tries once, and reports a failure then.
function M.ready()
  if loaded == nil then
    loaded, failure = pcall(load)
    if not loaded then
      vim.notify('CTS has no highlighting. ' .. failure, vim.log.levels.WARN)
    end
  end
  return loaded, failure
end

function M.highlight(buffer)
  if not M.ready() then
    return
  elseif vim.treesitter.start then
    vim.treesitter.start(buffer, 'cts')
  else
    vim.treesitter.highlighter.new(vim.treesitter.get_parser(buffer, 'cts'))
  end
end

function M.stop(buffer)
  local highlighter = vim.treesitter.highlighter.active[buffer]
  if highlighter then
    highlighter:destroy()
  end
end

return M
