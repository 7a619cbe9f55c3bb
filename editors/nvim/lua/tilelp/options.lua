-- The user's options, from `vim.g.tilelp`. See `:help tilelp-options`.

local M = {}

---@class tilelp.Options
---@field server? string the executable to run
---@field timeout? number the seconds that one goal may run
---@field double_quotes? 'string'|'codes'|'chars'|'atom' what "text" is
---@field hints boolean show answers beside goals
---@field messages boolean show each diagnostic's message under its line
---@field lenses boolean show the code lens of the clause or goal at the cursor
---@field folds boolean fold by the syntax tree

---@type table<string, type>
local TYPES = {
  server = 'string',
  timeout = 'number',
  double_quotes = 'string',
  hints = 'boolean',
  messages = 'boolean',
  lenses = 'boolean',
  folds = 'boolean',
}

---The options in force. One that is wrong keeps its default.
---@return tilelp.Options options
---@return string[] mistakes
function M.get()
  local options = { hints = true, messages = true, lenses = true, folds = true }
  local given = vim.g.tilelp or {}
  if type(given) ~= 'table' then
    return options, { 'vim.g.tilelp must be a table' }
  end
  local mistakes = {}
  for name, value in vim.spairs(given) do
    if not TYPES[name] then
      table.insert(mistakes, ('vim.g.tilelp.%s is not an option'):format(name))
    elseif type(value) ~= TYPES[name] then
      table.insert(mistakes, ('vim.g.tilelp.%s must be a %s'):format(name, TYPES[name]))
    else
      options[name] = value
    end
  end
  return options, mistakes
end

return M
