-- The user's options, from `vim.g.tilelp`. See `:help tilelp-options`.

local M = {}

---Those that the plugin reads itself.
---@class tilelp.Options
---@field server? string the executable to run
---@field build boolean build the server when there is none
---@field detect boolean take a `.pl` file that is plainly Prolog
---@field messages boolean show each diagnostic's message under its line
---@field lenses boolean show the code lens of the clause or goal at the cursor
---@field highlights boolean highlight the other uses of what is at the cursor
---@field progress boolean tell of long runs in the command line
---@field folds boolean fold by the syntax tree

---Each option's type, and its default or the server's name for it. The server judges the values of its own.
---@type table<string, { type: type, default: any, setting: string? }>
local OPTIONS = {
  timeout = { type = 'number', setting = 'timeout' },
  max_answers = { type = 'number', setting = 'maxAnswers' },
  double_quotes = { type = 'string', setting = 'doubleQuotes' },
  inline_answers = { type = 'boolean', setting = 'inlineAnswers' },
  inline_tests = { type = 'boolean', setting = 'inlineTests' },
  inline_width = { type = 'number', setting = 'inlineWidth' },
  server = { type = 'string' },
  build = { type = 'boolean', default = true },
  detect = { type = 'boolean', default = true },
  messages = { type = 'boolean', default = true },
  lenses = { type = 'boolean', default = true },
  highlights = { type = 'boolean', default = true },
  progress = { type = 'boolean', default = true },
  folds = { type = 'boolean', default = true },
}

---@param name string
---@param value any
---@return string?
local function mistake(name, value)
  if not OPTIONS[name] then
    return ('vim.g.tilelp.%s is not an option'):format(name)
  elseif value ~= nil and type(value) ~= OPTIONS[name].type then
    return ('vim.g.tilelp.%s must be a %s'):format(name, OPTIONS[name].type)
  elseif value ~= value or value == math.huge or value == -math.huge then
    return ('vim.g.tilelp.%s must be finite'):format(name)
  end
  return nil
end

---The options in force. One that is wrong keeps its default.
---@return tilelp.Options options
---@return string[] mistakes
function M.get()
  local options = {} ---@type any
  local mistakes = {}
  for name, option in pairs(OPTIONS) do
    options[name] = option.default
  end
  local given = vim.g.tilelp or {}
  if type(given) ~= 'table' then
    return options, { 'vim.g.tilelp must be a table' }
  end
  for name, value in vim.spairs(given) do
    local wrong = mistake(name, value)
    if wrong then
      table.insert(mistakes, wrong)
    else
      options[name] = value
    end
  end
  return options, mistakes
end

---The server's settings, by its names for them.
---@return table<string, any>
function M.settings()
  local options, settings = M.get(), {}
  for name, option in pairs(OPTIONS) do
    if option.setting then
      settings[option.setting] = options[name] == nil and vim.NIL or options[name]
    end
  end
  return settings
end

---@return string[]
function M.names()
  return vim.fn.sort(vim.tbl_keys(OPTIONS))
end

---Changes one option, and keeps the others.
---@param assignment string `NAME VALUE` or `NAME=VALUE`; `NAME` alone stands for the default
function M.set(assignment)
  local name, text = assignment:match('^([^%s=]*)[%s=]*(.*)$')
  name, text = name or '', text or ''
  local value = text ~= '' and text or nil ---@type any
  if value and OPTIONS[name] and OPTIONS[name].type ~= 'string' then
    local is_json, read = pcall(vim.json.decode, text)
    if is_json then
      value = read
    end
  end
  local wrong = mistake(name, value)
  if wrong then
    return vim.notify(wrong, vim.log.levels.WARN)
  end
  local given = type(vim.g.tilelp) == 'table' and vim.g.tilelp or {}
  given[name] = value
  vim.g.tilelp = given
end

return M
