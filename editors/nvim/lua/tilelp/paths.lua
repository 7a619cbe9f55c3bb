-- Where the grammar and the server are. The plugin runs from a checkout of the repository, or from an
-- installed copy, which has both inside it.

local M = {}

local HOW_TO_GET = 'To get it, run `cargo install --locked --path .` in a checkout of tilelp, then :TilelpRestart.'

local EXECUTABLE = vim.fn.has('win32') == 1 and 'tilelp.exe' or 'tilelp'

local this_file = assert(vim.uv.fs_realpath(assert(debug.getinfo(1, 'S')).source:sub(2)))
local plugin = vim.fs.normalize(vim.fn.fnamemodify(this_file, ':h:h:h'))
local checkout = vim.fn.fnamemodify(plugin, ':h:h')

---The folder of tree-sitter-tilelp.
---@return string?
function M.grammar()
  for _, parent in ipairs({ plugin, checkout }) do
    local grammar = parent .. '/tree-sitter-tilelp'
    if vim.fn.isdirectory(grammar) == 1 then
      return grammar
    end
  end
  return nil
end

---The checkout that the plugin runs from, in which the server can be built.
---@return string?
function M.checkout()
  return vim.fn.filereadable(checkout .. '/server/cli/main.rs') == 1 and checkout or nil
end

---The path of a buffer, unless it has none or is named by a URI.
---@param buffer integer
---@return string?
function M.file_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  return name ~= '' and not name:find('^%a[%w+.-]+://') and vim.fs.normalize(name, { expand_env = false }) or nil
end

---The server's executable.
---@return string? path
---@return string? problem why there is none, and what to do about it
function M.server()
  local chosen = require('tilelp.options').get().server
  local candidates = chosen and { vim.fs.normalize(chosen) }
    or { plugin .. '/bin/' .. EXECUTABLE, checkout .. '/target/release/' .. EXECUTABLE, EXECUTABLE }
  for _, candidate in ipairs(candidates) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate), nil
    end
  end
  local problem = chosen and ('The tilelp server was not found at %s (vim.g.tilelp.server).'):format(chosen)
    or 'The tilelp server was not found in the plugin or on PATH.'
  return nil, problem .. '\n' .. HOW_TO_GET
end

return M
