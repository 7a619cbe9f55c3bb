-- The tile view: decides what to ask the server for as the cursor moves, the program changes and the user chooses.

local Pane = require('tilelp.view.pane')
local protocol = require('tilelp.view.protocol')
local requests = require('tilelp.requests')

local M = {}

local PAUSE_MS = 60
local NOTHING = 'Move the cursor to a clause, a goal or a claim.'

vim.api.nvim_set_hl(0, 'TilelpChosen', { link = 'Visual', default = true })

local group = vim.api.nvim_create_augroup('tilelp/view', {})
local anchors = vim.api.nvim_create_namespace('tilelp/view/anchor')
local chosen = vim.api.nvim_create_namespace('tilelp/view/chosen')

local pane ---@type tilelp.Pane?
---What the pane shows. Its place is an extmark, which moves with the text.
local shown ---@type { buffer: integer, anchor: integer, state: any }?
---Where a jump left the cursor. The view stays as it is until the cursor moves from there.
local landed ---@type { buffer: integer, cursor: integer[] }?
---Withdraws the request that is awaited, or about to be sent.
local cancel = function() end

---@param state any
---@return tilelp.Subject?
local function at_cursor(state)
  local buffer = vim.api.nvim_get_current_buf()
  if requests.is_served(buffer) then
    return { buffer = buffer, position = requests.cursor(buffer), state = state }
  end
end

---@param state any
---@return tilelp.Subject?
local function at_anchor(state)
  if shown and requests.is_served(shown.buffer) then
    local place = vim.api.nvim_buf_get_extmark_by_id(shown.buffer, anchors, shown.anchor, {})
    local position = requests.position(shown.buffer, place[1] or 0, place[2] or 0)
    return { buffer = shown.buffer, position = position, state = state }
  end
end

---@param subject tilelp.Subject?
---@param otherwise? fun() what to do if there is nothing to show there
local function ask(subject, otherwise)
  cancel()
  if not subject then
    return otherwise and otherwise()
  end
  cancel = protocol.view(subject, function(view, problem)
    if not pane then
      return
    elseif view then
      local row, column = requests.place(subject.buffer, subject.position)
      local anchor = vim.api.nvim_buf_set_extmark(subject.buffer, anchors, row, column, { id = 1 })
      shown = { buffer = subject.buffer, anchor = anchor, state = view.state }
      pane:show(view)
    elseif problem then
      pane:say('The view could not be drawn: ' .. problem)
    elseif otherwise then
      otherwise()
    end
  end)
end

local function forget_jump()
  if landed and vim.api.nvim_buf_is_valid(landed.buffer) then
    vim.api.nvim_buf_clear_namespace(landed.buffer, chosen, 0, -1)
  end
  landed = nil
end

---Shows what is at the cursor. If nothing is, draws what is shown again, as an edit may have changed it.
local function follow()
  local buffer, cursor = vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0)
  if not requests.is_served(buffer) then
    return
  end
  local stayed = landed and landed.buffer == buffer and vim.deep_equal(landed.cursor, cursor)
  if not stayed then
    forget_jump()
  end
  cancel()
  local withdrawn = false
  cancel = function()
    withdrawn = true
  end
  vim.defer_fn(function()
    local state = shown and shown.state
    if not withdrawn then
      ask(not stayed and at_cursor(state) or nil, function()
        ask(at_anchor(state))
      end)
    end
  end, PAUSE_MS)
end

---@param buffer integer
---@param range lsp.Range
local function jump(buffer, range)
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = 'left' })
  end
  vim.api.nvim_set_current_win(window)
  local row, column = requests.place(buffer, range.start)
  local end_row, end_col = requests.place(buffer, range['end'])
  vim.cmd.normal({ "m'", bang = true })
  vim.api.nvim_win_set_cursor(window, { row + 1, column })
  vim.cmd.normal({ 'zv', bang = true })
  forget_jump()
  landed = { buffer = buffer, cursor = vim.api.nvim_win_get_cursor(window) }
  local mark = { end_row = end_row, end_col = end_col, hl_group = 'TilelpChosen' }
  vim.api.nvim_buf_set_extmark(buffer, chosen, row, column, mark)
end

---@param action tilelp.Action
local function choose(action)
  local subject = at_anchor(shown and shown.state)
  if not subject then
    vim.notify('The program of this view is no longer open', vim.log.levels.WARN)
  elseif action.kind == 'jump' then
    jump(subject.buffer, assert(action.range))
  elseif action.kind == 'state' then
    ask(at_anchor(action.state))
  else
    require('tilelp.view.export').save(subject, assert(action.format))
  end
end

local function forget()
  cancel()
  forget_jump()
  vim.api.nvim_clear_autocmds({ group = group })
  pane, shown = nil, nil
end

---Enters the pane, which is opened unless this tab page has it.
local function enter()
  local window = pane and vim.fn.bufwinid(pane.buffer) or -1
  if window ~= -1 then
    return vim.api.nvim_set_current_win(window)
  elseif pane then
    vim.api.nvim_buf_delete(pane.buffer, { force = true })
  end
  pane = Pane.open(choose)
  vim.api.nvim_create_autocmd('BufWipeout', { group = group, buffer = pane.buffer, callback = forget })
  local events = { 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI', 'LspAttach' }
  vim.api.nvim_create_autocmd(events, { group = group, callback = follow })
end

---What a command is about: the cursor's place in a program, or what the view shows.
---@param state any
---@return tilelp.Subject?
local function subject_of_command(state)
  local subject = at_cursor(state) or at_anchor(state)
  if not subject then
    requests.expect_served(vim.api.nvim_get_current_buf())
  end
  return subject
end

---Opens the view, and enters it.
---@param state? table a starting state
---@param subject? tilelp.Subject by default, what is at the cursor
function M.open(state, subject)
  subject = subject or subject_of_command(state)
  if subject then
    enter()
    ask(subject, function()
      shown = nil
      assert(pane):say(state and 'That does not apply at the cursor.\n' .. NOTHING or NOTHING)
    end)
  end
end

---Compares two goals.
---@param claim string `GOAL ~ GOAL`
function M.compare(claim)
  local goals = vim.split(claim, '%s+~%s+')
  if #goals == 2 then
    M.open({ page = 'equiv', goals = goals })
  else
    vim.notify('Give two goals, as in :TilelpEquiv p(X) ~ q(X)', vim.log.levels.ERROR)
  end
end

---Exports what the view shows or, while it is closed, what it would show.
---@param format string
function M.export(format)
  if format ~= 'svg' and format ~= 'latex' then
    return vim.notify('The format must be svg or latex', vim.log.levels.ERROR)
  end
  local subject = at_anchor(shown and shown.state) or subject_of_command(nil)
  if subject then
    require('tilelp.view.export').save(subject, format)
  end
end

return M
