if vim.b.did_ftplugin or vim.fn.has('nvim-0.10') == 0 then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '% %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,:%'
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1

require('tilelp.syntax').start(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop<'
  .. ' foldmethod< foldexpr< foldlevel< | call v:lua.vim.treesitter.stop()'
