-- Tells a `.pl` file of Prolog from one of Perl, by its first line of code. The VS Code extension has the same rule.

local M = {}

---How many lines of comments may come before it.
local LINES = 500

---How a directive, a goal, a rule or a fact starts. No Perl does.
local CLAUSES = {
  '^[:?]%-',
  '^%l[%w_]*%s*:%-',
  '^%l[%w_]*%s*%-%->',
  '^%l[%w_]*%(.*%)%s*:%-',
  '^%l[%w_]*%(.*%)%s*%-%->',
  '^%l[%w_]*%(.*%)%.%s*$',
  '^%l[%w_]*%(.*%)%.%s*%%',
}

---@param text string
---@return string
local function after_comments(text)
  local start = 1 ---@type integer?
  local last = 1
  while start do
    last = start
    -- Perl's `%name = …` is no comment.
    if text:find('^%s*%%[%a_][%w_]*%s*=', last) then
      break
    end
    start = (text:match('^%s*%%[^\n]*()', last) or text:match('^%s*/%*.-%*/()', last)) --[[@as integer?]]
  end
  return text:match('^%s*([^\n]*)', last) or ''
end

---@param buffer? integer
---@return 'prolog'|'perl'|nil filetype nil unless it is plain
function M.filetype(buffer)
  if not buffer or buffer < 0 or not require('tilelp.options').get().detect then
    return nil
  end
  local code = after_comments(table.concat(vim.api.nvim_buf_get_lines(buffer, 0, LINES, false), '\n'))
  if vim.startswith(code, '#') then
    return (code:find('^#!.*swipl') or code:find('^#!.*prolog')) and 'prolog' or 'perl'
  end
  for _, pattern in ipairs(CLAUSES) do
    if code:find(pattern) then
      return 'prolog'
    end
  end
  return code:find(';%s*$') and 'perl' or nil
end

return M
