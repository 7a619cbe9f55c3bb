-- Shows answers beside goals. They are inlay hints, but before 0.12 Neovim draws those once for each edit, and a goal's
-- answers change without one. They are also what the user came to read, so they are not drawn as faintly.

local requests = require('tilelp.requests')

local M = {}

vim.api.nvim_set_hl(0, 'TilelpAnswer', { link = 'DiagnosticHint', default = true })

local marks = vim.api.nvim_create_namespace('tilelp/answers')
local group = vim.api.nvim_create_augroup('tilelp/answers', {})

---For each buffer that is served: whether a reply is awaited, and whether it is already out of date.
---@type table<integer, { awaited: boolean, stale: boolean }>
local states = {}

---@param buffer integer
---@param hints lsp.InlayHint[]
local function draw(buffer, hints)
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  for _, hint in ipairs(hints) do
    local row, column = requests.place(buffer, hint.position)
    local text = { { ' ' }, { hint.label, 'TilelpAnswer' } }
    vim.api.nvim_buf_set_extmark(buffer, marks, row, column, { virt_text = text, virt_text_pos = 'inline' })
  end
end

---@param buffer integer
local function fetch(buffer)
  local state = states[buffer]
  if not state or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  elseif state.awaited then
    state.stale = true
    return
  end
  state.awaited, state.stale = true, false
  local tick, past_the_end = vim.b[buffer].changedtick, vim.api.nvim_buf_line_count(buffer)
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(buffer) },
    range = { start = { line = 0, character = 0 }, ['end'] = { line = past_the_end, character = 0 } },
  }
  requests.call(buffer, 'textDocument/inlayHint', params, function(hints)
    state.awaited = false
    if states[buffer] ~= state or not vim.api.nvim_buf_is_loaded(buffer) then
      return
    end
    local edited = vim.b[buffer].changedtick ~= tick
    if hints and not edited then
      draw(buffer, hints)
    end
    if edited or state.stale then
      fetch(buffer)
    end
  end)
end

---Keeps Neovim from drawing them a second time, for a user who has turned all hints on.
---@param client vim.lsp.Client
function M.take_over(client)
  assert(client.server_capabilities).inlayHintProvider = false
end

---Handles `workspace/inlayHint/refresh`, which the server sends after each edit and each new result.
---@return vim.NIL
function M.refresh()
  vim.tbl_map(fetch, vim.tbl_keys(states))
  return vim.NIL
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  states[buffer] = { awaited = false, stale = false }
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.data.client_id == client.id then
        states[buffer] = nil
        draw(buffer, {})
      end
    end,
  })
  fetch(buffer)
end

return M
