-- The `:Tilelp…` commands. Each loads its module only when it is run.

local M = {}

---@class tilelp.Command
---@field desc string
---@field run fun(argument: string)
---@field nargs? 1|'?'
---@field choices? fun(): string[] what completes its argument

---A function that calls a function of one of the plugin's modules, with `fixed` or else with its own argument.
---@param module string
---@param name string
---@param fixed? any
---@return fun(argument: string)
local function call(module, name, fixed)
  return function(argument)
    require('tilelp.' .. module)[name](fixed or argument)
  end
end

---A function that calls one of `vim.lsp.buf`.
---@param name string
---@return fun()
local function lsp(name)
  return function()
    assert(vim.lsp.buf[name])()
  end
end

---@type table<string, tilelp.Command>
M.ALL = {
  Ask = { desc = 'Ask a goal, without editing the file', nargs = '?', run = call('ask', 'goal') },
  More = { desc = 'Find more answers to this goal', run = call('ask', 'further', 'more') },
  Longer = { desc = 'Run this goal for longer', run = call('ask', 'further', 'longer') },
  Stop = { desc = 'Stop the goals that are running', run = call('ask', 'stop') },
  Tests = { desc = "List this file's tests, with their results", run = call('tests', 'list') },
  Related = { desc = "List the places that this line's diagnostics point to", run = call('related', 'follow') },
  Callers = { desc = 'List the calls of this predicate', run = lsp('incoming_calls') },
  Callees = { desc = 'List what this predicate calls', run = lsp('outgoing_calls') },
  Outline = { desc = "List this file's predicates", run = lsp('document_symbol') },
  Symbols = {
    desc = 'Find a predicate in the project',
    nargs = '?',
    run = function(query)
      vim.lsp.buf.workspace_symbol(query ~= '' and query or nil)
    end,
  },
  Format = {
    desc = 'Format this file',
    run = function()
      vim.lsp.buf.format({ name = 'tilelp', async = true })
    end,
  },
  View = {
    desc = 'Open the tile view',
    run = function()
      require('tilelp.view').open()
    end,
  },
  Step = { desc = 'Step through this goal by hand', run = call('view', 'open', { page = 'hand' }) },
  Semantics = { desc = "Show this predicate's semantics", run = call('view', 'open', { page = 'semantics' }) },
  Equiv = { desc = 'Compare two goals: GOAL ~ GOAL', nargs = 1, run = call('view', 'compare') },
  Export = {
    desc = 'Save the tile or the derivation as SVG or LaTeX',
    nargs = 1,
    run = call('view', 'export'),
    choices = function()
      return { 'svg', 'latex' }
    end,
  },
  Set = {
    desc = 'Set an option: NAME VALUE, or NAME alone for its default',
    nargs = 1,
    run = call('options', 'set'),
    choices = function()
      return require('tilelp.options').names()
    end,
  },
  Build = { desc = 'Build the tilelp server, and start it', run = call('server', 'rebuild') },
  Restart = { desc = 'Restart the tilelp server', run = call('server', 'restart') },
}

function M.create()
  for name, command in pairs(M.ALL) do
    local choices = command.choices
    vim.api.nvim_create_user_command('Tilelp' .. name, function(typed)
      command.run(vim.trim(typed.args))
    end, {
      desc = command.desc,
      nargs = command.nargs,
      complete = choices and function(typed)
        return vim.tbl_filter(function(choice)
          return vim.startswith(choice, typed)
        end, choices())
      end,
    })
  end
end

return M
