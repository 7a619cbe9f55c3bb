-- Goes to the file that an import names. Neovim does not ask for a document's links.

local requests = require('tilelp.requests')

local M = {}

---Follows the link at the cursor, or else the next on its line. Without one, does what `gf` does.
function M.follow()
  local buffer = vim.api.nvim_get_current_buf()
  local cursor = requests.cursor(buffer)
  requests.send(buffer, 'textDocument/documentLink', {}, function(links)
    for _, link in ipairs(links or {}) do
      if link.range['end'].line == cursor.line and cursor.character <= link.range['end'].character then
        vim.cmd.edit({ vim.uri_to_fname(link.target), magic = { file = false }, mods = { hide = true } })
        return
      end
    end
    vim.api.nvim_feedkeys('gf', 'n', false)
  end)
end

return M
