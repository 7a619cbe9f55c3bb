-- Grows and shrinks the Visual selection by subterms. Neovim has this itself from 0.12.

local requests = require('tilelp.requests')

local M = {}

---A selection's first and last byte, each as a line from 1 and a column from 0.
---@alias tilelp.Selection [integer, integer, integer, integer]

---The selections that were grown from, and last the one that they were grown to.
local history = {} ---@type tilelp.Selection[]

---@return tilelp.Selection
local function current()
  local from, to = { vim.fn.line('v'), vim.fn.col('v') - 1 }, { vim.fn.line('.'), vim.fn.col('.') - 1 }
  if from[1] > to[1] or from[1] == to[1] and from[2] > to[2] then
    from, to = to, from
  end
  return { from[1], from[2], to[1], to[2] }
end

---@param selection tilelp.Selection
local function select(selection)
  vim.api.nvim_win_set_cursor(0, { selection[1], selection[2] })
  vim.cmd.normal({ 'o', bang = true })
  vim.api.nvim_win_set_cursor(0, { selection[3], selection[4] })
end

function M.grow()
  local buffer, now = vim.api.nvim_get_current_buf(), current()
  local positions = { requests.position(buffer, now[1] - 1, now[2]) }
  requests.send(buffer, 'textDocument/selectionRange', { positions = positions }, function(ranges)
    local outer = vim.fn.mode() == 'v' and ranges and ranges[1] ---@type lsp.SelectionRange?
    history = vim.deep_equal(history[#history], now) and history or { now }
    while outer do
      local row, column = requests.place(buffer, outer.range.start)
      local end_row, end_column = requests.place(buffer, outer.range['end'])
      if end_row + 1 > now[3] or end_row + 1 == now[3] and end_column > now[4] then
        select({ row + 1, column, end_row + 1, math.max(0, end_column - 1) })
        if not vim.deep_equal(current(), now) then
          return table.insert(history, current())
        end
      end
      outer = outer.parent
    end
  end)
end

function M.shrink()
  if #history > 1 and vim.deep_equal(history[#history], current()) then
    table.remove(history)
    select(history[#history])
  end
end

return M
