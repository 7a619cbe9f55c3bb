-- The keys of a program's buffer. They are the same in every version of Neovim, and give way to the user's own.

local M = {}

---@type table<string, { desc: string, run: fun() }>
local KEYS = {
  -- Neovim's own `gd` searches for the word, which finds a call as readily as a clause.
  gd = { desc = 'Go to definition', run = vim.lsp.buf.definition },
  gra = { desc = 'Fixes and other actions', run = vim.lsp.buf.code_action },
  gri = { desc = 'Go to the clauses that fit this call', run = vim.lsp.buf.implementation },
  grn = { desc = 'Rename this tile', run = vim.lsp.buf.rename },
  grl = {
    desc = "List the places that this line's diagnostics point to",
    run = function()
      require('tilelp.related').follow()
    end,
  },
  grx = {
    desc = 'Open the tile view',
    run = function()
      require('tilelp.view').open()
    end,
  },
}

---@param buffer integer
---@param key string
---@return string? description nil if the key is not mapped
local function mapping(buffer, key)
  return vim.api.nvim_buf_call(buffer, function()
    local found = vim.fn.maparg(key, 'n', false, true)
    return found.lhs and (found.desc or '')
  end)
end

---@param buffer integer
function M.map(buffer)
  for key, meaning in pairs(KEYS) do
    local taken = mapping(buffer, key)
    -- The `grx` of 0.12 works only on a clause's first line.
    if not taken or taken == 'vim.lsp.codelens.run()' then
      vim.keymap.set('n', key, function()
        meaning.run()
      end, { buffer = buffer, desc = meaning.desc })
    end
  end
end

---What to tell the user to type: `key`, or `command` if they have taken the key for something else.
---@param buffer integer
---@param key string
---@param command string
---@return string
function M.name(buffer, key, command)
  return mapping(buffer, key) == KEYS[key].desc and key or command
end

return M
