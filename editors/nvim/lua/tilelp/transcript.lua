-- A window below the others that keeps what was asked and answered, as a top level does.

local M = {}

local HEIGHT = 14
local WINDOW_OPTIONS = { number = false, relativenumber = false, wrap = true, linebreak = true, spell = false }
local KEYS = 'a ask   q close'

---What the user can do next, with `;`.
---@class tilelp.Offer
---@field title string
---@field take fun()

local buffer = -1
local offered ---@type tilelp.Offer?

local function create()
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, 'tilelp://answers')
  vim.bo[buffer].bufhidden = 'hide'
  vim.keymap.set('n', ';', function()
    if offered then
      offered.take()
    end
  end, { buffer = buffer, nowait = true, desc = 'Take the search further, or stop it' })
  vim.keymap.set('n', 'a', '<Cmd>TilelpAsk<CR>', { buffer = buffer, nowait = true, desc = 'Ask another goal' })
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, nowait = true, desc = 'Close' })
  vim.bo[buffer].filetype = 'tilelpanswers'
end

---The transcript's window in this tab page, which is opened if need be.
---@return integer
local function window()
  if not vim.api.nvim_buf_is_loaded(buffer) then
    pcall(vim.api.nvim_buf_delete, buffer, { force = true })
    create()
  end
  local found = vim.fn.bufwinid(buffer)
  if found == -1 then
    found = vim.api.nvim_open_win(buffer, false, { split = 'below', win = -1, height = HEIGHT })
    for name, value in pairs(WINDOW_OPTIONS) do
      vim.api.nvim_set_option_value(name, value, { win = found, scope = 'local' })
    end
  end
  return found
end

---Adds `text` and shows it.
---@param text string
---@param offer? tilelp.Offer
function M.write(text, offer)
  local shown = window()
  local is_new = vim.deep_equal(vim.api.nvim_buf_get_lines(buffer, 0, 2, false), { '' })
  local lines = vim.split(is_new and vim.trim(text) or text, '\n')
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, is_new and 0 or -1, -1, false, lines)
  vim.bo[buffer].modifiable = false
  offered = offer
  local keys = offer and ('; %s   %s'):format(offer.title, KEYS) or KEYS
  vim.api.nvim_set_option_value('winbar', '%#Comment#' .. keys, { win = shown, scope = 'local' })
  vim.api.nvim_win_call(shown, function()
    vim.cmd.normal({ 'Gzb', bang = true })
  end)
end

function M.enter()
  vim.api.nvim_set_current_win(window())
end

---@return boolean
function M.is_current()
  return vim.api.nvim_get_current_buf() == buffer
end

return M
