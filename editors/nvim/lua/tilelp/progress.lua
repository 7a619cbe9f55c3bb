-- Tells of a long run in the command line. Neovim shows no progress by itself.

local M = {}

local showing = false

---@param event vim.api.keyset.create_autocmd.callback_args
local function report(event)
  local client = vim.lsp.get_client_by_id(event.data.client_id)
  -- In any other mode the command line is in use.
  if not client or client.name ~= 'tilelp' or vim.api.nvim_get_mode().mode ~= 'n' then
    return
  end
  local progress = event.data.params.value
  if progress.kind ~= 'end' and require('tilelp.options').get().progress then
    local text = ('Solving %s  (:TilelpStop)'):format(progress.message:gsub('%s+', ' '))
    showing = true
    vim.api.nvim_echo({ { vim.fn.strcharpart(text, 0, vim.v.echospace) } }, false, {})
  elseif showing then
    showing = false
    vim.api.nvim_echo({ { '' } }, false, {})
  end
end

function M.enable()
  vim.api.nvim_create_autocmd('LspProgress', {
    group = vim.api.nvim_create_augroup('tilelp/progress', {}),
    desc = "Show the progress of tilelp's goals",
    callback = report,
  })
end

return M
