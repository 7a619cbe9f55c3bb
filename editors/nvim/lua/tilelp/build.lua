-- Builds the server with Cargo, when the plugin runs from a checkout of the repository.

local paths = require('tilelp.paths')

local M = {}

---How many of Cargo's last lines a failure quotes.
local QUOTED = 10

local state = 'untried' ---@type 'untried'|'running'|'over'

---@param message string
---@param level integer
local function tell(message, level)
  -- Later, or the message about the file just opened would replace it.
  vim.schedule(function()
    vim.notify(message, level)
  end)
end

---Whether a missing server is to be built without being asked for. That is tried once.
---@return boolean
function M.is_due()
  local options = require('tilelp.options').get()
  return options.build and not options.server and state ~= 'over' and paths.checkout() ~= nil
end

---Builds in the background, unless that is under way.
---@param on_built fun()
function M.start(on_built)
  local checkout = paths.checkout()
  if state == 'running' then
    return
  elseif not checkout then
    return tell('This copy of the plugin has no sources: run scripts/install-neovim.', vim.log.levels.WARN)
  elseif vim.fn.executable('cargo') == 0 then
    state = 'over'
    return tell('The tilelp server needs Rust to be built. Install it, then run :TilelpBuild.', vim.log.levels.WARN)
  end
  state = 'running'
  tell('Building the tilelp server, which takes a few minutes…', vim.log.levels.INFO)
  local command = { 'cargo', 'build', '--release', '--locked', '--bin', 'tilelp', '--target-dir', 'target' }
  ---@param result vim.SystemCompleted
  local function finish(result)
    state = 'over'
    if result.code == 0 and result.signal == 0 then
      tell('The tilelp server is built.', vim.log.levels.INFO)
      return on_built()
    end
    local lines = vim.split(vim.trim(result.stderr or ''), '\n')
    local last = table.concat(lines, '\n', math.max(1, #lines - QUOTED + 1))
    tell('The tilelp server could not be built. :TilelpBuild tries again.\n' .. last, vim.log.levels.WARN)
  end
  vim.system(command, { cwd = checkout, text = true }, vim.schedule_wrap(finish))
end

return M
