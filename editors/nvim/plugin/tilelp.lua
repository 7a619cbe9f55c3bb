-- Serves tilelp and Prolog buffers.

if vim.g.loaded_tilelp then
  return
end
vim.g.loaded_tilelp = true

if vim.fn.has('nvim-0.10') == 0 then
  vim.notify('tilelp needs Neovim 0.10 or later', vim.log.levels.ERROR)
  return
end

local group = vim.api.nvim_create_augroup('tilelp', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'tilelp', 'prolog' },
  desc = 'Attach the tilelp server',
  callback = function(event)
    require('tilelp.server').attach(event.buf)
  end,
})

require('tilelp.commands').create()
