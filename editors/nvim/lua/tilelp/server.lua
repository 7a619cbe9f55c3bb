-- Starts the language server for a buffer, and turns on what shows its results.

local options = require('tilelp.options')

local M = {}

local NAME = 'tilelp'

---@param client vim.lsp.Client
---@param buffer integer
local function show_results(client, buffer)
  local wanted = options.get()
  require('tilelp.keys').map(buffer)
  if wanted.hints then
    require('tilelp.answers').enable(buffer)
  end
  if wanted.messages then
    require('tilelp.messages').enable(vim.lsp.diagnostic.get_namespace(client.id, false))
  end
  if wanted.lenses then
    require('tilelp.lenses').enable(buffer)
  end
end

---A code lens's command, for `vim.lsp.codelens.run()`.
---@param command lsp.Command
local function show_tile(command)
  local params = assert(command.arguments)[1] --[[@as any]]
  local buffer = vim.uri_to_bufnr(params.textDocument.uri)
  require('tilelp.view').open(params.state, { buffer = buffer, position = params.position, state = params.state })
end

---A buffer without a name has no URI to give the server, and one such as a hover's is not the user's program.
---@param buffer integer
---@return boolean
local function is_program(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.list_contains({ 'tilelp', 'prolog' }, vim.bo[buffer].filetype)
    and vim.bo[buffer].buftype == ''
    and vim.api.nvim_buf_get_name(buffer) ~= ''
end

---@return vim.lsp.Client[]
function M.clients()
  return vim.lsp.get_clients({ name = NAME })
end

---Serves `buffer`, if it holds a program. One server serves every buffer.
---@param buffer integer
function M.attach(buffer)
  if not is_program(buffer) then
    return
  end
  local executable, problem = require('tilelp.paths').server()
  if not executable then
    -- Later, or the message about the file just opened would replace it.
    vim.schedule(function()
      vim.notify_once(assert(problem), vim.log.levels.WARN)
    end)
    return
  end
  local config = {
    name = NAME,
    cmd = { executable, 'lsp' },
    init_options = {
      hoverImages = false,
      timeout = options.get().timeout or vim.NIL,
      doubleQuotes = options.get().double_quotes or vim.NIL,
    },
    on_attach = show_results,
    commands = { ['tilelp.showTile'] = show_tile },
  }
  vim.lsp.start(config, {
    bufnr = buffer,
    reuse_client = function(client)
      return client.name == NAME and not client:is_stopped()
    end,
  })
end

---Ends the server, and serves every program with a new one.
function M.restart()
  local executable, problem = require('tilelp.paths').server()
  if not executable then
    vim.notify(assert(problem), vim.log.levels.WARN)
    return
  end
  for _, client in ipairs(M.clients()) do
    client:stop()
  end
  -- Neovim clears a buffer's hints when its server goes, so the old one must be gone before the new one comes.
  local function gone()
    return #M.clients() == 0
  end
  if not vim.wait(2000, gone) then
    for _, client in ipairs(M.clients()) do
      client:stop(true)
    end
    vim.wait(2000, gone)
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    M.attach(buffer)
  end
end

return M
