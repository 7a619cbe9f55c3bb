vim.filetype.add({
  extension = { tlp = 'tilelp', plt = 'tilelp' },
  -- A pattern, so that Neovim's own rule for the extension still decides what this one leaves open.
  pattern = {
    ['.*%.pl'] = function(_, buffer)
      return not vim.g.filetype_pl and require('tilelp.detect').filetype(buffer) or nil
    end,
  },
})
