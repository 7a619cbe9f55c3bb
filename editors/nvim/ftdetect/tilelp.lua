vim.filetype.add({ extension = { tlp = 'tilelp', plt = 'tilelp' } })
