-- `:checkhealth tilelp`

local health = vim.health

local M = {}

local function check_options()
  health.start('Options')
  local _, mistakes = require('tilelp.options').get()
  for _, mistake in ipairs(mistakes) do
    health.error(mistake, ':help tilelp-options')
  end
  if #mistakes == 0 then
    health.ok('The options are valid')
  end
end

local function check_server()
  health.start('Server')
  local executable, problem = require('tilelp.paths').server()
  if not executable then
    return health.error(assert(problem))
  end
  local ran, result = pcall(function()
    return vim.system({ executable, '--version' }, { text = true }):wait(30000)
  end)
  local version = ran and result.code == 0 and (result.stdout or ''):match('^tilelp %S+')
  if not version then
    return health.error(executable .. ' does not answer --version as tilelp does')
  end
  health.ok(('%s, at %s'):format(version, executable))
  health.info(#require('tilelp.server').clients() > 0 and 'It is running' or 'It starts when a program is opened')
end

local function check_parser()
  health.start('Tree-sitter')
  local loaded, problem = false, nil ---@type boolean, string?
  require('tilelp.parser').load(function(reason)
    loaded, problem = true, reason
  end)
  vim.wait(60000, function()
    return loaded
  end)
  if problem or not loaded then
    return health.error(problem or 'The parser is still being built')
  end
  health.ok('The parser is loaded')
  for _, name in ipairs({ 'highlights', 'folds' }) do
    local ok, query = pcall(vim.treesitter.query.get, 'tilelp', name)
    if ok and query then
      health.ok(('The %s query is valid'):format(name))
    else
      health.error(('The %s query cannot be used: %s'):format(name, query or 'it is missing'))
    end
  end
end

function M.check()
  check_options()
  check_server()
  check_parser()
end

return M
