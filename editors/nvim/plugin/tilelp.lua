-- Serves tilelp and Prolog buffers.

if vim.g.loaded_tilelp then
  return
end
vim.g.loaded_tilelp = true

if vim.fn.has('nvim-0.10') == 0 then
  vim.notify('tilelp needs Neovim 0.10 or later', vim.log.levels.ERROR)
  return
end

vim.api.nvim_create_autocmd({ 'FileType', 'BufFilePost', 'BufWritePost' }, {
  group = vim.api.nvim_create_augroup('tilelp', {}),
  desc = 'Attach the tilelp server, once a buffer has a file type and a name',
  callback = function(event)
    require('tilelp.server').attach(event.buf)
  end,
})

vim.api.nvim_create_user_command('TilelpRestart', function()
  require('tilelp.server').restart()
end, { desc = 'Restart the tilelp server' })

vim.api.nvim_create_user_command('TilelpRelated', function()
  require('tilelp.related').follow()
end, { desc = "List the places that this line's diagnostics point to" })

vim.api.nvim_create_user_command('TilelpView', function()
  require('tilelp.view').open()
end, { desc = 'Open the tile view' })

vim.api.nvim_create_user_command('TilelpStep', function()
  require('tilelp.view').open({ page = 'hand' })
end, { desc = 'Step through this goal by hand' })

vim.api.nvim_create_user_command('TilelpSemantics', function()
  require('tilelp.view').open({ page = 'semantics' })
end, { desc = "Show this predicate's semantics" })

vim.api.nvim_create_user_command('TilelpEquiv', function(command)
  require('tilelp.view').compare(vim.trim(command.args))
end, { desc = 'Compare two goals: GOAL ~ GOAL', nargs = 1 })

vim.api.nvim_create_user_command('TilelpExport', function(command)
  require('tilelp.view').export(vim.trim(command.args))
end, {
  desc = 'Save the tile or the derivation as SVG or LaTeX',
  nargs = 1,
  complete = function(typed)
    return vim.tbl_filter(function(format)
      return vim.startswith(format, typed)
    end, { 'svg', 'latex' })
  end,
})
