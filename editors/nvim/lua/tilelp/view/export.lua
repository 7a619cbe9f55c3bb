-- Saves a tile or a derivation as SVG or LaTeX.

local M = {}

---@param path string
---@param text string
local function write(path, text)
  if vim.uv.fs_stat(path) and vim.fn.confirm(('Replace %s?'):format(path), '&Yes\n&No', 2) ~= 1 then
    return
  end
  local written, problem = pcall(vim.fn.writefile, vim.split(text, '\n', { plain = true }), path, 'b')
  if written then
    vim.notify('Wrote ' .. path)
  else
    vim.notify(tostring(problem), vim.log.levels.ERROR)
  end
end

---Asks where to, and suggests the program's folder.
---@param subject tilelp.Subject
---@param format string
function M.save(subject, format)
  require('tilelp.view.protocol').export(subject, format, function(export, problem)
    if not export then
      vim.notify(problem or 'There is no tile or derivation here to export', vim.log.levels.WARN)
      return
    end
    local folder = vim.fs.dirname(require('tilelp.paths').file_of(subject.buffer)) or vim.fn.getcwd()
    local suggested = vim.fn.fnamemodify(vim.fs.joinpath(folder, export.fileName), ':~:.')
    vim.ui.input({ prompt = 'Export to: ', default = suggested, completion = 'file' }, function(path)
      if path and path ~= '' then
        write(vim.fs.normalize(path, { expand_env = false }), export.text)
      end
    end)
  end)
end

return M
