-- Highlights the other uses of the variable or predicate at the cursor.

local requests = require('tilelp.requests')

local M = {}

local PAUSE_MS = 150

vim.api.nvim_set_hl(0, 'TilelpUse', { link = 'LspReferenceText', default = true })

local marks = vim.api.nvim_create_namespace('tilelp/highlights')
local group = vim.api.nvim_create_augroup('tilelp/highlights', {})

---@param buffer integer
---@param uses lsp.DocumentHighlight[]
local function draw(buffer, uses)
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  -- A table of facts may have 100,000 of them.
  local top, bottom = vim.fn.line('w0') - 1, vim.fn.line('w$') - 1
  for _, use in ipairs(#uses > 1 and uses or {}) do
    if top <= use.range.start.line and use.range.start.line <= bottom then
      local row, column = requests.place(buffer, use.range.start)
      local end_row, end_col = requests.place(buffer, use.range['end'])
      local mark = { end_row = end_row, end_col = end_col, hl_group = 'TilelpUse' }
      vim.api.nvim_buf_set_extmark(buffer, marks, row, column, mark)
    end
  end
end

---@param buffer integer
function M.enable(buffer)
  local moves = 0

  local function follow()
    moves = moves + 1
    local latest = moves
    vim.defer_fn(function()
      if latest ~= moves or not vim.api.nvim_buf_is_loaded(buffer) then
        return
      elseif vim.api.nvim_get_current_buf() ~= buffer or vim.fn.mode() ~= 'n' then
        return draw(buffer, {})
      elseif not require('tilelp.options').get().highlights then
        return draw(buffer, {})
      end
      requests.send(buffer, 'textDocument/documentHighlight', { position = requests.cursor(buffer) }, function(uses)
        if latest == moves then
          draw(buffer, uses or {})
        end
      end)
    end, PAUSE_MS)
  end

  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  local events = { 'CursorMoved', 'ModeChanged', 'TextChanged', 'BufLeave' }
  vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = follow })
  follow()
end

return M
