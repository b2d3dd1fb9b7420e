-- .cts is also TypeScript's extension, so the first line that only one of the two languages could hold decides.
local M = {}

local LINES_TO_READ = 500
-- What Neovim takes a .cts file for by itself.
local GUESSES = { '', 'conf', 'typescript' }
local NAME = '[%w_\128-\255]+'

local CTS_LINES = {
  '^' .. NAME .. '%s*[>?+&]$',
  '^' .. NAME .. '%s*[>?+&][^>?+&=.]',
  '^[%w_.\128-\255]+%s*@',
  '^|[^|]',
}

local TYPESCRIPT_LINES = {
  '^#!',
  '^/%*',
  '^[@(%[{\'`"]',
  '^[%w_$.]+%(',
  '^[%w_$.]+%.[%w_$]+%s*=',
  '^export%s*=',
  '[;{(]$',
  '=>',
  '&&',
  'require%(',
}

local KEYWORDS = 'import export declare const let var function async class abstract interface type enum namespace'
for keyword in KEYWORDS:gmatch('%a+') do
  table.insert(TYPESCRIPT_LINES, '^' .. keyword .. '%s*[%s{*"\'][^=]')
end

local function matches_any(line, patterns)
  for _, pattern in ipairs(patterns) do
    if line:find(pattern) then
      return true
    end
  end
  return false
end

local function language_of(line)
  if line:find('^//') or line:find('^#[^!]') then
    return nil
  elseif matches_any((line:gsub('"[^"]*"', 'name')), CTS_LINES) then
    return 'cts'
  elseif matches_any(line, TYPESCRIPT_LINES) then
    return 'typescript'
  end
end

local function is_schema(path, buffer)
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, LINES_TO_READ, false)) do
      local language = language_of(vim.trim(line:sub(1, 300)))
      if language then
        return language == 'cts'
      end
    end
  end
  return ('.' .. vim.fn.fnamemodify(path, ':t')):find('%.schema%.cts$') ~= nil
end

function M.register()
  -- A new file has no content until it is written.
  local events = { 'BufWritePost' }
  if vim.fn.has('nvim-0.8') == 1 then
    -- Unlike an extension's function, a pattern's leaves the file to TypeScript when it returns nil.
    vim.filetype.add({
      pattern = {
        ['.*%.cts'] = function(path, buffer)
          return is_schema(path, buffer) and 'cts' or nil
        end,
      },
    })
  else
    vim.list_extend(events, { 'BufRead', 'BufNewFile' })
  end

  vim.api.nvim_create_autocmd(events, {
    group = vim.api.nvim_create_augroup('cts.filetype', {}),
    pattern = '*.cts',
    nested = true,
    callback = function(event)
      if vim.tbl_contains(GUESSES, vim.bo[event.buf].filetype) and is_schema(event.file, event.buf) then
        vim.bo[event.buf].filetype = 'cts'
      end
    end,
  })
end

return M
