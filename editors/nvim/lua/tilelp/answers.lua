-- Shows answers beside goals. They are inlay hints, which most colour schemes draw faintly; here they are what
-- the user came to read, so they have a highlight group of their own.

local M = {}

local HIGHLIGHT = 'LspInlayHint:TilelpAnswer'

vim.api.nvim_set_hl(0, 'TilelpAnswer', { link = 'DiagnosticHint', default = true })

local group = vim.api.nvim_create_augroup('tilelp/answers', {})

---@param buffer integer
function M.enable(buffer)
  local function highlight()
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      vim.api.nvim_win_call(window, function()
        vim.cmd.setlocal('winhighlight+=' .. HIGHLIGHT)
      end)
    end
  end
  highlight()
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd('BufWinEnter', { group = group, buffer = buffer, callback = highlight })
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
end

return M
