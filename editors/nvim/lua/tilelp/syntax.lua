-- Turns on tree-sitter highlighting and folds in a buffer.

local M = {}

---@param window integer
local function fold(window)
  if vim.wo[window].diff then
    return
  end
  for name, value in pairs({ foldlevel = 99, foldexpr = 'v:lua.vim.treesitter.foldexpr()', foldmethod = 'expr' }) do
    vim.api.nvim_set_option_value(name, value, { win = window, scope = 'local' })
  end
end

---@param buffer integer
function M.start(buffer)
  require('tilelp.parser').load(function(problem)
    if not vim.api.nvim_buf_is_loaded(buffer) or vim.bo[buffer].filetype ~= 'tilelp' then
      return
    end
    if problem then
      vim.schedule(function()
        vim.notify_once(problem, vim.log.levels.WARN)
      end)
      return
    end
    vim.treesitter.start(buffer, 'tilelp')
    if require('tilelp.options').get().folds then
      for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
        fold(window)
      end
    end
  end)
end

return M
