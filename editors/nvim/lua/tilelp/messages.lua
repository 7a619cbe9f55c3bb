-- Shows each diagnostic's whole message under its line.
--
-- A message explains a failure in several lines. Neovim's virtual text runs them together, and its virtual
-- lines, which 0.10 lacks, are cut at the window's edge.

local M = {}

local HANDLER = 'tilelp/messages'
---@type table<vim.diagnostic.Severity, string>
local HIGHLIGHTS = { 'Error', 'Warn', 'Info', 'Hint' }
local FIRST, FURTHER = '└─ ', '   '
---The fewest columns that a message is given, however far right its place is.
local NARROWEST = 40

local marks = vim.api.nvim_create_namespace(HANDLER)

---What each buffer shows, kept so that it can be wrapped again.
---@type table<integer, vim.Diagnostic[]>
local shown = {}

---Breaks `text` at spaces into lines of at most `width` columns. A longer word has a line to itself.
---@param text string
---@param width integer
---@return string[]
local function wrap(text, width)
  local lines = {}
  for paragraph in vim.gsplit(text, '\n', { plain = true }) do
    local line = ''
    for space, word in paragraph:gmatch('( *)([^ ]+)') do
      if line ~= '' and vim.fn.strdisplaywidth(line .. space .. word) > width then
        table.insert(lines, line)
        line = word
      else
        line = line .. space .. word
      end
    end
    table.insert(lines, line)
  end
  return lines
end

---The columns for text in the narrowest window on `buffer`.
---@param buffer integer
---@return integer
local function text_width(buffer)
  local width = vim.o.columns
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local info = assert(vim.fn.getwininfo(window)[1])
    width = math.min(width, info.width - info.textoff)
  end
  -- The sign column may open only after the messages are drawn.
  return width - 2
end

---Tells the user that the diagnostic points to other places, and how to go there.
---@param diagnostic vim.Diagnostic
---@return string?
local function pointer(diagnostic)
  local count = #require('tilelp.related').of(diagnostic)
  if count > 0 then
    local key = require('tilelp.keys').name(diagnostic.bufnr, 'grl', ':TilelpRelated')
    return ('%d related %s  (%s)'):format(count, count == 1 and 'place' or 'places', key)
  end
end

---@param diagnostic vim.Diagnostic
---@param source string the line that it is on
---@param width integer
---@return [string, string][][]
local function virtual_lines(diagnostic, source, width)
  local indent = math.max(0, math.min(vim.fn.strdisplaywidth(source:sub(1, diagnostic.col)), width - NARROWEST))
  local highlight = 'DiagnosticVirtualText' .. HIGHLIGHTS[diagnostic.severity]
  local lines = {}
  for index, line in ipairs(wrap(diagnostic.message, width - indent - #FURTHER)) do
    lines[index] = { { (' '):rep(indent), 'NonText' }, { (index == 1 and FIRST or FURTHER) .. line, highlight } }
  end
  local more = pointer(diagnostic)
  if more then
    table.insert(lines, { { (' '):rep(indent) .. FURTHER .. more, 'Comment' } })
  end
  return lines
end

---@param buffer integer
local function draw(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    shown[buffer] = nil
    return
  end
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  local width = text_width(buffer)
  for _, diagnostic in ipairs(shown[buffer] or {}) do
    local source = vim.api.nvim_buf_get_lines(buffer, diagnostic.lnum, diagnostic.lnum + 1, false)[1]
    if source then
      local lines = virtual_lines(diagnostic, source, width)
      vim.api.nvim_buf_set_extmark(buffer, marks, diagnostic.lnum, 0, { virt_lines = lines })
    end
  end
end

vim.diagnostic.handlers[HANDLER] = {
  show = function(_, buffer, diagnostics)
    shown[buffer] = diagnostics
    draw(buffer)
  end,
  hide = function(namespace, buffer)
    -- Neovim calls this for other sources' diagnostics too.
    local first = shown[buffer] and shown[buffer][1]
    if first and first.namespace == namespace then
      shown[buffer] = nil
      draw(buffer)
    end
  end,
}

vim.api.nvim_create_autocmd({ 'WinResized', 'BufWinEnter' }, {
  group = vim.api.nvim_create_augroup(HANDLER, {}),
  desc = "Wrap tilelp's messages again",
  callback = function()
    for buffer in pairs(shown) do
      draw(buffer)
    end
  end,
})

---Shows the client's diagnostics, and no other's, in this way or in the user's, as the option says.
---@param client vim.lsp.Client
function M.configure(client)
  local namespace = vim.lsp.diagnostic.get_namespace(client.id, false)
  local own = { [HANDLER] = true, virtual_text = false, virtual_lines = false, update_in_insert = true }
  -- A setting that is given cannot be taken back in any other way.
  vim.diagnostic.get_namespace(namespace).opts = {}
  vim.diagnostic.config(require('tilelp.options').get().messages and own or { [HANDLER] = false }, namespace)
end

return M
