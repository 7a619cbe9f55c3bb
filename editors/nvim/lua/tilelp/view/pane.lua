-- The tile view's side window: draws a view's lines, and reports which action the user chose.

---@type table<string, string>
local LINKS = {
  Heading = 'Title',
  Name = 'Function',
  Term = 'Identifier',
  Arrow = 'Type',
  Frame = 'Comment',
  Faint = 'Comment',
  Missing = 'DiagnosticError',
  Good = 'DiagnosticOk',
  Button = 'Special',
  Action = 'Underlined',
}

---The highlight group of each of the protocol's styles.
---@type table<string, string>
local GROUPS = {}
for name, link in pairs(LINKS) do
  GROUPS[name:lower()] = 'Tilelp' .. name
  vim.api.nvim_set_hl(0, 'Tilelp' .. name, { link = link, default = true })
end

---The keys of the actions whose ids are fixed.
local SHORTCUTS = {
  { key = '<BS>', id = 'back', label = 'back' },
  { key = 's', id = 'hand', label = 'step' },
  { key = 'gm', id = 'semantics', label = 'semantics' },
  { key = 'gs', id = 'svg', label = 'SVG' },
  { key = 'gl', id = 'latex', label = 'LaTeX' },
}

local WINDOW_OPTIONS = {
  number = false,
  relativenumber = false,
  signcolumn = 'no',
  foldcolumn = '0',
  foldenable = false,
  colorcolumn = '',
  list = false,
  spell = false,
  wrap = false,
  winfixbuf = true,
  fillchars = 'eob: ',
}

---Two windows side by side need this many columns. In fewer, the view goes below.
local SIDE_BY_SIDE = 120

local marks = vim.api.nvim_create_namespace('tilelp/view')

---A stretch of a line that can be chosen.
---@class tilelp.Target
---@field row integer from 1
---@field start integer
---@field stop integer
---@field id string

---@class tilelp.Pane
---@field buffer integer
---@field private view? tilelp.View
---@field private targets tilelp.Target[] from top to bottom
local Pane = {}
Pane.__index = Pane

---Opens the window beside the current one, and enters it.
---@param choose fun(action: tilelp.Action)
---@return tilelp.Pane
function Pane.open(choose)
  local self = setmetatable({ buffer = vim.api.nvim_create_buf(false, true), targets = {} }, Pane)
  local wide = vim.api.nvim_win_get_width(0) >= SIDE_BY_SIDE
  local window = vim.api.nvim_open_win(self.buffer, true, { split = wide and 'right' or 'below' })
  for name, value in pairs(WINDOW_OPTIONS) do
    vim.api.nvim_set_option_value(name, value, { win = window, scope = 'local' })
  end
  vim.api.nvim_buf_set_name(self.buffer, 'tilelp://view')
  vim.bo[self.buffer].bufhidden = 'wipe'
  vim.bo[self.buffer].undolevels = -1
  self:map_keys(choose)
  vim.api.nvim_create_autocmd('CursorMoved', {
    buffer = self.buffer,
    callback = function()
      self:label()
    end,
  })
  self:say('Drawing…')
  -- Last, so that the user's own settings for this file type win.
  vim.bo[self.buffer].filetype = 'tilelpview'
  return self
end

---@private
---@param choose fun(action: tilelp.Action)
function Pane:map_keys(choose)
  local function map(key, desc, run)
    vim.keymap.set('n', key, run, { buffer = self.buffer, nowait = true, desc = desc })
  end
  local function take(id)
    local action = self.view and self.view.actions[id] ---@type tilelp.Action?
    if action then
      choose(action)
    end
  end
  for _, key in ipairs({ '<CR>', '<2-LeftMouse>' }) do
    map(key, 'Choose', function()
      local target = self:target()
      take(target and target.id)
    end)
  end
  for _, shortcut in ipairs(SHORTCUTS) do
    map(shortcut.key, shortcut.label, function()
      take(shortcut.id)
    end)
  end
  map('<Tab>', 'Next choice', function()
    self:advance(1)
  end)
  map('<S-Tab>', 'Previous choice', function()
    self:advance(-1)
  end)
  map('q', 'Close the view', '<Cmd>bwipeout<CR>')
  map('g?', 'Help', '<Cmd>help tilelp-view<CR>')
end

---@return integer?
function Pane:window()
  return vim.fn.win_findbuf(self.buffer)[1]
end

---The target under the cursor; or else the next on its line, or that line's last.
---@private
---@return tilelp.Target?
function Pane:target()
  local cursor = vim.api.nvim_win_get_cursor(self:window() or 0)
  local found ---@type tilelp.Target?
  for _, target in ipairs(self.targets) do
    if target.row == cursor[1] and not (found and cursor[2] < found.stop) then
      found = target
    end
  end
  return found
end

---Moves to the next target or the previous one, around the ends.
---@private
---@param direction 1|-1
function Pane:advance(direction)
  local cursor = vim.api.nvim_win_get_cursor(0)
  local ahead = vim.tbl_filter(function(target)
    return direction * (target.row == cursor[1] and target.start - cursor[2] or target.row - cursor[1]) > 0
  end, self.targets)
  local targets = #ahead > 0 and ahead or self.targets
  local found = targets[direction == 1 and 1 or #targets]
  if found then
    vim.api.nvim_win_set_cursor(0, { found.row, found.start })
  end
end

---Shows the keys that apply above the view, and what Enter would do below it.
---@private
function Pane:label()
  local window, actions = self:window(), self.view and self.view.actions or {}
  if not window then
    return
  end
  local function key(name, label)
    return ('%%#TilelpButton#%s%%#TilelpFaint# %s'):format(name:gsub('[<>]', ''), label)
  end
  local keys = { key('g?', 'help'), key('Tab', 'next') }
  for _, shortcut in ipairs(SHORTCUTS) do
    if actions[shortcut.id] then
      table.insert(keys, key(shortcut.key, shortcut.label))
    end
  end
  local target = self:target()
  local action = target and actions[target.id]
  local status = action and 'Enter: ' .. action.title or self.view and self.view.title or 'Tile view'
  local here = { win = window, scope = 'local' }
  vim.api.nvim_set_option_value('winbar', table.concat(keys, '  ') .. '%<', here)
  vim.api.nvim_set_option_value('statusline', ' ' .. status:gsub('%%', '%%%%') .. '%<', here)
end

---@private
---@param lines { text: string, spans: tilelp.Span[] }[]
function Pane:draw(lines)
  local texts = vim.tbl_map(function(line)
    return line.text
  end, lines)
  vim.api.nvim_buf_clear_namespace(self.buffer, marks, 0, -1)
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, false, texts)
  vim.bo[self.buffer].modifiable = false
  self.targets = {}
  for row, line in ipairs(lines) do
    for _, span in ipairs(line.spans) do
      local function highlight(group, priority)
        local mark = { end_col = span['end'], hl_group = group, priority = priority }
        vim.api.nvim_buf_set_extmark(self.buffer, marks, row - 1, span.start, mark)
      end
      highlight(GROUPS[span.style], 110)
      local last = self.targets[#self.targets]
      if span.action then
        highlight(GROUPS.action, 100)
        if last and last.id == span.action and last.row == row and last.stop == span.start then
          last.stop = span['end']
        else
          table.insert(self.targets, { row = row, start = span.start, stop = span['end'], id = span.action })
        end
      end
    end
  end
end

---Shows a sentence in place of a view.
---@param sentence string
function Pane:say(sentence)
  self.view = nil
  self:draw(vim.tbl_map(function(text)
    return { text = text, spans = { { start = 0, ['end'] = #text, style = 'faint' } } }
  end, vim.split(sentence, '\n')))
  self:label()
end

---The cursor stays on its action if the view still has it, and starts at the top of a view of something else.
---@param view tilelp.View
function Pane:show(view)
  local window = self:window()
  if not window then
    return
  end
  local before = self:target()
  local same = self.view and self.view.range.start.line == view.range.start.line
  self.view = view
  self:draw(view.lines)
  local again ---@type tilelp.Target?
  for _, target in ipairs(self.targets) do
    if before and target.id == before.id then
      again = (again and math.abs(again.row - before.row) <= math.abs(target.row - before.row)) and again or target
    end
  end
  if not same then
    vim.api.nvim_win_set_cursor(window, { 1, 0 })
  elseif again then
    vim.api.nvim_win_set_cursor(window, { again.row, again.start })
  end
  self:label()
end

return Pane
