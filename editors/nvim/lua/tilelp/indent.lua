-- Indents a clause's body. This reads the text, since the clause being typed has no whole syntax tree yet.

local M = {}

---@param line integer counted from 1
---@return integer columns
function M.of_line(line)
  local previous = vim.fn.prevnonblank(line - 1)
  local text = vim.fn.getline(previous) --[[@as string]]
  local code = vim.trim((text:gsub('%%[^\'"]*$', '')))
  if code:find('[^.]%.$') then
    return 0
  end
  if code:find(':%-$') or code:find('%-%->$') or code:find('=>$') then
    return vim.fn.shiftwidth()
  end
  return math.max(vim.fn.indent(previous), 0)
end

return M
