-- Asks goals, takes them further and stops them. What comes of it is written in the transcript.

local requests = require('tilelp.requests')
local transcript = require('tilelp.transcript')

local M = {}

---The reply to a command, as docs/protocol.md specifies it.
---@class tilelp.Transcript
---@field goal string
---@field text string
---@field next? lsp.Command

---Withdraws the goal that is being asked from outside the file.
local withdraw ---@type fun()?

---@param buffer integer
---@param name string
---@param target table
---@return lsp.Command
local function command_of(buffer, name, target)
  target.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  return { title = name, command = 'tilelp.goal.' .. name, arguments = { target } }
end

---@param buffer integer
---@param command lsp.Command
---@param on_reply fun(result: any, problem: string?)
---@return fun() cancel
local function execute(buffer, command, on_reply)
  local params = { command = command.command, arguments = command.arguments }
  return requests.call(buffer, 'workspace/executeCommand', params, on_reply)
end

local function stop_asking()
  if withdraw then
    withdraw()
    withdraw = nil
    transcript.write('Stopped.')
  end
end

---@param buffer integer
---@param reply tilelp.Transcript
---@return tilelp.Offer?
local function offer(buffer, reply)
  local command = reply.next
  if type(command) ~= 'table' then
    return nil
  end
  return {
    title = command.title,
    take = function()
      M.run(buffer, command)
    end,
  }
end

---Runs a command that the server offered, or one like it.
---@param buffer integer
---@param command lsp.Command
function M.run(buffer, command)
  if not requests.expect_served(buffer) then
    return
  end
  local goal = vim.tbl_get(command, 'arguments', 1, 'goal') ---@type string?
  if not goal then
    -- The hint beside the goal shows that it runs, and an edit that ends the run needs no message.
    local tick = vim.b[buffer].changedtick
    execute(buffer, command, function(reply, problem)
      if reply then
        transcript.write(('\n?- %s.\n%s'):format(reply.goal, reply.text), offer(buffer, reply))
      elseif problem and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
        vim.notify('tilelp: ' .. problem, vim.log.levels.WARN)
      end
    end)
    return
  end
  stop_asking()
  transcript.write('\n?- ' .. goal:gsub('^%?%-%s*', ''), { title = 'Stop', take = stop_asking })
  withdraw = execute(buffer, command, function(reply, problem)
    withdraw = nil
    transcript.write(reply and reply.text or problem or 'The program is closed.', reply and offer(buffer, reply))
  end)
end

---The program that the user last asked about, so that they can go on from the transcript's window.
local asked = 0

---@return integer
local function program()
  asked = transcript.is_current() and asked or vim.api.nvim_get_current_buf()
  return asked
end

---@param goal string if empty, the user is prompted for one
function M.goal(goal)
  local buffer = program()
  ---@param text string?
  local function ask(text)
    if text and vim.trim(text) ~= '' and requests.expect_served(buffer) then
      M.run(buffer, command_of(buffer, 'ask', { goal = text }))
      transcript.enter()
    end
  end
  if goal == '' then
    vim.ui.input({ prompt = '?- ' }, ask)
  else
    ask(goal)
  end
end

---Takes the goal at the cursor further.
---@param way 'more'|'longer'
function M.further(way)
  local buffer = vim.api.nvim_get_current_buf()
  M.run(buffer, command_of(buffer, way, { position = requests.cursor(buffer) }))
end

function M.stop()
  stop_asking()
  local buffer = program()
  if requests.expect_served(buffer) then
    execute(buffer, command_of(buffer, 'stop', {}), function() end)
  end
end

return M
