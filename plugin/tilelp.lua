-- Makes the repository itself a Neovim plugin, for plugin managers. The plugin is in editors/nvim.

local this_file = assert(debug.getinfo(1, 'S')).source:sub(2)
local plugin = vim.fs.normalize(vim.fn.fnamemodify(this_file, ':p:h:h')) .. '/editors/nvim'

vim.opt.runtimepath:append(plugin)
-- Neovim has passed the point at which it runs these by itself.
dofile(plugin .. '/ftdetect/tilelp.lua')
dofile(plugin .. '/plugin/tilelp.lua')

-- A plugin manager indexes only the help at the root. This fails where the folder is read-only.
if vim.fn.getftime(plugin .. '/doc/tags') < vim.fn.getftime(plugin .. '/doc/tilelp.txt') then
  pcall(vim.cmd.helptags, vim.fn.fnameescape(plugin .. '/doc'))
end
