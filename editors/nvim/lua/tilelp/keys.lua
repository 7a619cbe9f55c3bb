-- The keys of a program's buffer. They are the same in every version of Neovim, and give way to the user's own.

local COMMANDS = require('tilelp.commands').ALL

local M = {}

---@class tilelp.Key
---@field desc string
---@field run fun(argument: string?)
---@field modes? string[] Normal mode by default

---@param desc string
---@param run fun()
---@param modes? string[]
---@return tilelp.Key
local function key(desc, run, modes)
  -- The functions of `vim.lsp.buf` would take the argument for their options.
  local function without_argument()
    run()
  end
  return { desc = desc, run = without_argument, modes = modes }
end

---Moves between a snippet's arguments, or else types `keys`.
---@param direction vim.snippet.Direction
---@param keys string
---@return fun()
local function jump(direction, keys)
  return function()
    if vim.snippet.active({ direction = direction }) then
      vim.snippet.jump(direction)
    else
      vim.api.nvim_feedkeys(vim.keycode(keys), 'in', false)
    end
  end
end

---@type table<string, tilelp.Key|tilelp.Command>
local KEYS = {
  -- Neovim's own `gd` searches for the word, which finds a call as readily as a clause.
  gd = key('Go to definition', vim.lsp.buf.definition),
  gf = key('Go to the file that this imports', require('tilelp.links').follow),
  gO = COMMANDS.Outline,
  gra = key('Fixes and other actions', vim.lsp.buf.code_action),
  grc = COMMANDS.Callers,
  grC = COMMANDS.Callees,
  grf = COMMANDS.Format,
  gri = key('Go to the clauses that fit this call', vim.lsp.buf.implementation),
  grl = COMMANDS.Related,
  grm = COMMANDS.More,
  grn = key('Rename', vim.lsp.buf.rename),
  grq = COMMANDS.Ask,
  grr = key('List the uses', vim.lsp.buf.references),
  grs = COMMANDS.Symbols,
  grx = COMMANDS.View,
  an = key('Select the term around', require('tilelp.selection').grow, { 'x' }),
  ['in'] = key('Select the term within', require('tilelp.selection').shrink, { 'x' }),
  ['<C-S>'] = key("Show the predicate's arguments", vim.lsp.buf.signature_help, { 'i', 's' }),
  ['<Tab>'] = key('Go to the next argument', jump(1, '<Tab>'), { 'i', 's' }),
  ['<S-Tab>'] = key('Go to the previous argument', jump(-1, '<S-Tab>'), { 'i', 's' }),
}

---@param buffer integer
---@param keys string
---@param mode string
---@return string? description nil if the keys are not mapped
local function mapping(buffer, keys, mode)
  return vim.api.nvim_buf_call(buffer, function()
    local found = vim.fn.maparg(keys, mode, false, true)
    return found.lhs and (found.desc or '')
  end)
end

---@param buffer integer
function M.map(buffer)
  -- A user's `gr` would have to wait to see whether more keys follow.
  local has_gr = mapping(buffer, 'gr', 'n')
  for keys, meaning in pairs(KEYS) do
    for _, mode in ipairs(meaning.modes or { 'n' }) do
      local taken = mapping(buffer, keys, mode) or vim.startswith(keys, 'gr') and has_gr
      -- The `grx` of 0.12 works only on a clause's first line.
      if not taken or taken == 'vim.lsp.codelens.run()' and not has_gr then
        vim.keymap.set(mode, keys, function()
          meaning.run('')
        end, { buffer = buffer, desc = meaning.desc })
      end
    end
  end
end

---What to tell the user to type: `keys`, or `command` if they have taken the keys for something else.
---@param buffer integer
---@param keys string
---@param command string
---@return string
function M.name(buffer, keys, command)
  return mapping(buffer, keys, 'n') == KEYS[keys].desc and keys or command
end

return M
