-- Builds the tree-sitter parser, and puts it and the grammar's queries on 'runtimepath'.
--
-- They go into a cache folder named after the grammar's content, so an updated grammar is built again
-- and its queries never meet an older parser.

local M = {}

---@param grammar string
---@param pattern string
---@return string[]
local function files(grammar, pattern)
  return vim.fn.globpath(vim.fn.escape(grammar, ','), pattern, true, true)
end

---@param grammar string
---@return string
local function cache_folder(grammar)
  local digests = {}
  for _, path in ipairs(vim.list_extend(files(grammar, 'src/*.[ch]'), files(grammar, 'queries/*.scm'))) do
    local file = assert(io.open(path, 'rb'))
    table.insert(digests, vim.fn.sha256(file:read('*a')))
    file:close()
  end
  return ('%s/tilelp/%s'):format(vim.fn.stdpath('cache'), vim.fn.sha256(table.concat(digests)):sub(1, 16))
end

---The command that runs a C compiler, if there is one.
---@return string[]?
local function compiler()
  for _, command in ipairs({ vim.env.CC or 'cc', 'gcc', 'clang' }) do
    local words = vim.split(command, ' ', { trimempty = true })
    if words[1] and vim.fn.executable(words[1]) == 1 then
      return words
    end
  end
  return nil
end

---@param grammar string
---@param folder string
---@param done fun(problem: string?)
local function build(grammar, folder, done)
  local command = compiler()
  if not command then
    return done('no C compiler was found. Install one, or name it in $CC')
  end
  -- Built aside and then moved, so that another Neovim never loads half of it.
  local stage = ('%s.%d'):format(folder, vim.fn.getpid())
  for _, part in ipairs({ '/parser', '/queries/tilelp' }) do
    if not pcall(vim.fn.mkdir, stage .. part, 'p') then
      return done(stage .. ' cannot be created')
    end
  end
  for _, query in ipairs(files(grammar, 'queries/*.scm')) do
    assert(vim.uv.fs_copyfile(query, stage .. '/queries/tilelp/' .. vim.fs.basename(query)))
  end
  -- Clang refuses the flag on Windows, which has no need of it.
  vim.list_extend(command, vim.fn.has('win32') == 1 and {} or { '-fPIC' })
  vim.list_extend(command, { '-shared', '-O1', '-I', grammar .. '/src', '-o', stage .. '/parser/tilelp.so' })
  vim.list_extend(command, files(grammar, 'src/*.c'))
  ---@param result vim.SystemCompleted
  local function finish(result)
    -- A compiler that is ended by a signal, as when the terminal closes, has the code 0 too.
    local built = result.code == 0 and result.signal == 0
    -- The move fails when another Neovim was quicker, which is as good.
    local moved = built and vim.uv.fs_rename(stage, folder)
    if not moved then
      vim.fn.delete(stage, 'rf')
    end
    done(not built and vim.trim(('%s failed\n%s'):format(command[1], result.stderr)) or nil)
  end
  vim.system(command, { text = true }, vim.schedule_wrap(finish))
end

---@param done fun(problem: string?)
local function install(done)
  local grammar = require('tilelp.paths').grammar()
  if not grammar then
    return done('the folder tree-sitter-tilelp was not found. Install the whole repository, not editors/nvim alone')
  end
  local folder = cache_folder(grammar)
  ---@param problem string?
  local function add(problem)
    if problem then
      return done(problem)
    end
    local ran, raised, returned = pcall(vim.treesitter.language.add, 'tilelp', { path = folder .. '/parser/tilelp.so' })
    if not ran or returned then
      vim.fn.delete(folder, 'rf')
      return done(('the next start will try again, as it does not load: %s'):format(returned or raised))
    end
    vim.opt.runtimepath:append(folder)
    done(nil)
  end
  if vim.fn.isdirectory(folder) == 1 then
    add(nil)
  else
    build(grammar, folder, add)
  end
end

---@type { problem: string? }?
local outcome
---@type fun(problem: string?)[]
local waiting = {}

---Calls `ready` when the parser is loaded, or with the reason that it cannot be. It is built at most once.
---@param ready fun(problem: string?)
function M.load(ready)
  if outcome then
    return ready(outcome.problem)
  end
  table.insert(waiting, ready)
  if #waiting == 1 then
    install(function(problem)
      outcome = { problem = problem and ('The tilelp parser could not be built: %s.'):format(problem) }
      for _, callback in ipairs(waiting) do
        callback(outcome.problem)
      end
    end)
  end
end

return M
