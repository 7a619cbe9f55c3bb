-- Shows the code lens of the clause or goal that the cursor is in, at the end of its first line.
--
-- Neovim's own display draws every lens, and in 0.12 gives each a line, which doubles the height of a table of facts.

local options = require('tilelp.options')
local requests = require('tilelp.requests')

local M = {}

---The server sends all of a buffer's lenses at once, and reading more than this would hold up typing.
local MOST_LINES = 5000
local PAUSE_MS = 200

vim.api.nvim_set_hl(0, 'TilelpLens', { link = 'Comment', default = true })

local marks = vim.api.nvim_create_namespace('tilelp/lenses')
local group = vim.api.nvim_create_augroup('tilelp/lenses', {})

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  if vim.api.nvim_get_current_buf() ~= buffer or vim.fn.mode() ~= 'n' or not options.get().lenses then
    return
  end
  local cursor = requests.cursor(buffer)
  local row, character = cursor.line, cursor.character
  local found ---@type lsp.CodeLens?
  for _, lens in ipairs(lenses) do
    local from, to = lens.range.start, lens.range['end']
    if from.line <= row and row <= to.line and (not found or from.line < row or from.character <= character) then
      found = lens
    end
  end
  if found and found.command then
    local text = ('  %s  (%s)'):format(found.command.title, require('tilelp.keys').name(buffer, 'grx', ':TilelpView'))
    local first = requests.place(buffer, found.range.start)
    local mark = { virt_text = { { text, 'TilelpLens' } }, hl_mode = 'combine' }
    vim.api.nvim_buf_set_extmark(buffer, marks, first, 0, mark)
  end
end

---@param buffer integer
function M.enable(buffer)
  local lenses = {} ---@type lsp.CodeLens[]
  local edits = 0

  local function fetch()
    lenses, edits = {}, edits + 1
    draw(buffer, lenses)
    local latest = edits
    vim.defer_fn(function()
      local wanted = latest == edits and vim.api.nvim_buf_is_loaded(buffer)
      if wanted and vim.api.nvim_buf_line_count(buffer) <= MOST_LINES then
        requests.send(buffer, 'textDocument/codeLens', {}, function(result)
          lenses = result or {}
          draw(buffer, lenses)
        end)
      end
    end, PAUSE_MS)
  end

  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, { group = group, buffer = buffer, callback = fetch })
  vim.api.nvim_create_autocmd({ 'CursorMoved', 'ModeChanged' }, {
    group = group,
    buffer = buffer,
    callback = function()
      draw(buffer, lenses)
    end,
  })
  fetch()
end

return M
