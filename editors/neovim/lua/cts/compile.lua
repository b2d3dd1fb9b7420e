-- :CtsCompile
local M = {}

local paths = require('cts.paths')
local FILETYPES = require('cts.targets')

function M.targets(prefix)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, vim.tbl_keys(FILETYPES))
  table.sort(names)
  return names
end

--- Runs a command on these lines. Gives its exit code, and the lines of its stdout and its stderr.
local function pipe(command, lines)
  local streams = { stdout_buffered = true, stderr_buffered = true }
  local printed = {}
  for _, name in ipairs({ 'stdout', 'stderr' }) do
    printed[name] = {}
    streams['on_' .. name] = function(_, data)
      printed[name] = data[#data] == '' and vim.list_slice(data, 1, #data - 1) or data
    end
  end
  local job = vim.fn.jobstart(command, streams)
  -- With a wrong target, the command may end before it has read its input.
  pcall(vim.fn.chansend, job, lines)
  pcall(vim.fn.chanclose, job, 'stdin')
  return vim.fn.jobwait({ job })[1], printed.stdout, printed.stderr
end

--- cts counts columns in UTF-16 units, and Neovim in bytes.
local function byte_column(line, column)
  for start, character in line:gmatch('()([^\128-\191][\128-\191]*)') do
    if column <= 1 then
      return start
    end
    column = column - (#character == 4 and 2 or 1)
  end
  return #line + 1
end

local function line_of(buffer, number)
  vim.fn.bufload(buffer)
  return vim.fn.getbufline(buffer, number)[1] or ''
end

--- Entries for the location list, from the diagnostics that cts printed.
local function locations(report)
  local items = {}
  for _, text in ipairs(report) do
    local file, line, column, severity, message = text:match('^(%S.-):(%d+):(%d+): (%a+)(%[.*)')
    local hint = text:match('^%s+hint: (.*)')
    if line then
      local buffer = file == '<stdin>' and vim.api.nvim_get_current_buf() or vim.fn.bufadd(file)
      table.insert(items, {
        bufnr = buffer,
        lnum = tonumber(line),
        col = byte_column(line_of(buffer, tonumber(line)), tonumber(column)),
        type = severity:sub(1, 1):upper(),
        text = message,
      })
    elseif hint and #items > 0 then
      items[#items].text = items[#items].text .. ' ' .. hint
    end
  end
  return items
end

local function output_buffer(source_buffer)
  local buffer = vim.b[source_buffer].cts_output
  if not (buffer and vim.api.nvim_buf_is_loaded(buffer)) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = 'wipe'
    vim.b[source_buffer].cts_output = buffer
  end
  return buffer
end

--- Shows the output beside the schema, in the same window as last time if that is still open.
local function show(lines, filetype, modifiers)
  local window = vim.api.nvim_get_current_win()
  local buffer = output_buffer(vim.api.nvim_get_current_buf())
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  if vim.fn.bufwinid(buffer) == -1 then
    vim.cmd((modifiers == '' and 'vertical rightbelow' or modifiers) .. ' sbuffer ' .. buffer)
    vim.api.nvim_set_current_win(window)
  end
  vim.bo[buffer].filetype = filetype
end

function M.run(target, modifiers)
  target = target == '' and 'postgres' or vim.trim(target)
  -- Only a file can include others, and only stdin can carry unsaved changes.
  local path = vim.api.nvim_buf_get_name(0)
  local is_saved = not vim.bo.modified and vim.fn.filereadable(path) == 1
  local command = paths.command('compile', is_saved and path or '-', '--to=' .. target)
  if not command then
    return vim.notify(paths.no_command, vim.log.levels.ERROR)
  end

  local window = vim.api.nvim_get_current_win()
  local source = is_saved and {} or vim.api.nvim_buf_get_lines(0, 0, -1, false)
  local code, output, report = pipe(command, source)
  local items = locations(report)
  if code == 0 then
    show(output, FILETYPES[target] or '', modifiers)
  elseif #items == 0 then
    return vim.notify(#report > 0 and table.concat(report, '\n') or 'cts was stopped.', vim.log.levels.ERROR)
  end
  vim.fn.setloclist(window, {}, ' ', { title = 'CtsCompile ' .. target, items = items })
  vim.cmd('lwindow')
  vim.api.nvim_set_current_win(window)
end

return M
