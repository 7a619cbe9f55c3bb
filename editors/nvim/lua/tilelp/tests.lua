-- Lists a file's tests, with their results, in the quickfix window.

local requests = require('tilelp.requests')

local M = {}

local STATUSES = { 'passed', 'failed', 'unknown', 'skipped' }
local TYPES = { failed = 'E', unknown = 'W' }
local MARKS = { pin = '?- ', tile = 'the ', equiv = '@equiv ', plunit = 'test ' }

---@class tilelp.Test
---@field kind 'pin'|'tile'|'equiv'|'plunit'
---@field name string
---@field range lsp.Range
---@field status 'passed'|'failed'|'unknown'|'skipped'
---@field message? string

---@param buffer integer
---@param tests tilelp.Test[]
local function show(buffer, tests)
  local items, counts = {}, {}
  for index, test in ipairs(tests) do
    local row, column = requests.place(buffer, test.range.start)
    local why = type(test.message) == 'string' and ': ' .. test.message or ''
    local text = ('%s: %s%s%s'):format(test.status, MARKS[test.kind], test.name, why)
    items[index] = { bufnr = buffer, lnum = row + 1, col = column + 1, type = TYPES[test.status], text = text }
    counts[test.status] = (counts[test.status] or 0) + 1
  end
  local parts = {}
  for _, status in ipairs(STATUSES) do
    parts[#parts + 1] = counts[status] and ('%d %s'):format(counts[status], status)
  end
  local summary = 'Tests: ' .. table.concat(parts, ', ')
  vim.fn.setqflist({}, ' ', { title = summary, items = items })
  vim.cmd('botright copen')
  vim.notify(summary)
end

function M.list()
  local buffer = vim.api.nvim_get_current_buf()
  if not requests.expect_served(buffer) then
    return
  end
  requests.send(buffer, 'tilelp/tests', {}, function(tests, problem)
    if tests and #tests > 0 then
      show(buffer, tests)
    else
      vim.notify(problem or "There is no test. Pin a goal's answers under it, as in `%@ X = 1.`", vim.log.levels.WARN)
    end
  end)
end

return M
