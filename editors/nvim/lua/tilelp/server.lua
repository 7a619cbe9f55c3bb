-- Starts the language server for a buffer, turns on what shows its results, and keeps it up with the options.

local options = require('tilelp.options')
local paths = require('tilelp.paths')
local requests = require('tilelp.requests')

local M = {}

local NAME = 'tilelp'
local FILETYPES = { 'tilelp', 'prolog' }

-- Neovim's own scheme draws both plainly, as it does atoms, and an operator may be a word of the user's.
for token, link in pairs({ variable = 'Identifier', operator = '@keyword' }) do
  for _, filetype in ipairs(FILETYPES) do
    vim.api.nvim_set_hl(0, ('@lsp.type.%s.%s'):format(token, filetype), { link = link, default = true })
  end
end

local group = vim.api.nvim_create_augroup('tilelp/server', {})

---Later, or the message about the file just opened would replace it.
---@param problem string?
local function warn_once(problem)
  vim.schedule(function()
    vim.notify_once(assert(problem), vim.log.levels.WARN)
  end)
end

---@param client vim.lsp.Client
---@param buffer integer
local function show_results(client, buffer)
  require('tilelp.keys').map(buffer)
  require('tilelp.answers').enable(client, buffer)
  require('tilelp.messages').configure(client)
  require('tilelp.lenses').enable(buffer)
  require('tilelp.highlights').enable(buffer)
  require('tilelp.completion').enable(client, buffer)
  require('tilelp.progress').enable()
end

---A code lens's command, for `vim.lsp.codelens.run()`.
---@param command lsp.Command
local function show_tile(command)
  local params = assert(command.arguments)[1] --[[@as any]]
  local buffer = vim.uri_to_bufnr(params.textDocument.uri)
  require('tilelp.view').open(params.state, { buffer = buffer, position = params.position, state = params.state })
end

---A code action's command, whose reply Neovim would drop.
---@param command lsp.Command
local function go_further(command)
  require('tilelp.ask').run(vim.api.nvim_get_current_buf(), command)
end

---A buffer such as a hover's or a preview's is not the user's program.
---@param buffer integer
---@return boolean
local function is_program(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.list_contains(FILETYPES, vim.bo[buffer].filetype)
    and vim.bo[buffer].buftype == ''
    and (vim.bo[buffer].buflisted or vim.api.nvim_buf_get_name(buffer) ~= '')
end

---@return vim.lsp.Client[]
function M.clients()
  return vim.lsp.get_clients({ name = NAME })
end

---The project in which the server is to look for a predicate's uses.
---@param buffer integer
---@return lsp.WorkspaceFolder?
local function project_of(buffer)
  local file = paths.file_of(buffer)
  local root = file and vim.fs.root(file, { 'tilelp.toml', 'pack.pl', '.git' })
  return root and { uri = vim.uri_from_fname(root), name = root } or nil
end

---@param client vim.lsp.Client
---@param buffer integer
local function add_project(client, buffer)
  local project = project_of(buffer)
  local function is_it(folder)
    return project ~= nil and folder.uri == project.uri
  end
  if project and not vim.tbl_contains(client.workspace_folders or {}, is_it, { predicate = true }) then
    client.workspace_folders = vim.list_extend(client.workspace_folders or {}, { project })
    requests.notify(client, 'workspace/didChangeWorkspaceFolders', { event = { added = { project }, removed = {} } })
  end
end

---The server knows a buffer by its name, and Neovim does not tell it of a new one.
---@param buffer integer
local function follow_renaming(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd('BufFilePre', {
    group = group,
    buffer = buffer,
    callback = function()
      for _, client in ipairs(vim.lsp.get_clients({ name = NAME, bufnr = buffer })) do
        vim.lsp.buf_detach_client(buffer, client.id)
      end
      vim.schedule(function()
        M.attach(buffer)
      end)
    end,
  })
end

---Serves `buffer`, if it holds a program. One server serves every buffer.
---@param buffer integer
function M.attach(buffer)
  if not is_program(buffer) then
    return
  end
  local executable, problem = paths.server()
  if not executable then
    local build = require('tilelp.build')
    if build.is_due() then
      return M.rebuild()
    end
    return warn_once(problem)
  end
  local _, mistakes = options.get()
  vim.tbl_map(warn_once, mistakes)
  require('tilelp.untitled').name(buffer)
  follow_renaming(buffer)
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  local config = {
    name = NAME,
    cmd = { executable, 'lsp' },
    capabilities = vim.tbl_deep_extend('force', capabilities, require('tilelp.completion').CAPABILITIES),
    init_options = options.settings(),
    on_init = require('tilelp.answers').take_over,
    handlers = { ['workspace/inlayHint/refresh'] = require('tilelp.answers').refresh },
    on_attach = { add_project, show_results },
    commands = {
      ['tilelp.showTile'] = show_tile,
      ['tilelp.goal.more'] = go_further,
      ['tilelp.goal.longer'] = go_further,
    },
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
  local executable, problem = paths.server()
  if not executable then
    vim.notify(assert(problem), vim.log.levels.WARN)
    return
  end
  for _, client in ipairs(M.clients()) do
    client:stop()
  end
  -- A buffer's answers are cleared when its server goes, so the old one must be gone before the new one comes.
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

function M.rebuild()
  require('tilelp.build').start(M.restart)
end

local chosen_server = options.get().server

---Applies the options as they are now.
M.configure = vim.schedule_wrap(function()
  local now, mistakes = options.get()
  vim.tbl_map(warn_once, mistakes)
  if now.server ~= chosen_server then
    chosen_server = now.server
    return M.restart()
  end
  for _, client in ipairs(M.clients()) do
    requests.notify(client, 'workspace/didChangeConfiguration', { settings = options.settings() })
    require('tilelp.messages').configure(client)
  end
end)

-- Only Vimscript can watch a variable.
vim.cmd([[call dictwatcheradd(g:, 'tilelp', {... -> v:lua.require'tilelp.server'.configure()})]])

return M
