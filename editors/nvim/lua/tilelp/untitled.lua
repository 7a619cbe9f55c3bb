-- Lets a buffer without a name be served. Neovim finds a document's buffer by its name, so the buffer is lent one,
-- and is written as if it still had none.

local M = {}

local group = vim.api.nvim_create_augroup('tilelp/untitled', {})

---@param buffer integer
function M.name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= '' then
    return
  end
  local lent = 'untitled:///Untitled-' .. buffer
  vim.api.nvim_buf_set_name(buffer, lent)
  vim.api.nvim_create_autocmd('BufWriteCmd', {
    group = group,
    buffer = buffer,
    nested = true,
    desc = 'Take the name that the buffer is first written under',
    callback = function(event)
      if event.match == lent then
        return vim.notify('E32: No file name', vim.log.levels.ERROR)
      end
      -- Neovim has already refused to replace a file without a `!`.
      vim.cmd('keepalt saveas! ' .. vim.v.cmdarg .. ' ' .. vim.fn.fnameescape(event.file))
    end,
  })
  vim.api.nvim_create_autocmd('BufFilePre', {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
    end,
  })
end

return M
