-- Makes CTRL-X CTRL-O expand a predicate's arguments and add its import. Neovim can do so itself from 0.11.

local M = {}

---0.10 does not claim this.
M.CAPABILITIES = { textDocument = { completion = { completionItem = { snippetSupport = true } } } }

local SNIPPET = 2

local group = vim.api.nvim_create_augroup('tilelp/completion', {})

---@param client vim.lsp.Client
---@param buffer integer
local function finish(client, buffer)
  local chosen = vim.v.completed_item
  local item = vim.tbl_get(chosen, 'user_data', 'nvim', 'lsp', 'completion_item') ---@type lsp.CompletionItem?
  if not item then
    return
  end
  local snippet = item.insertTextFormat == SNIPPET and (item.textEdit and item.textEdit.newText or item.insertText)
  if snippet then
    local row, column = vim.fn.line('.') - 1, vim.fn.col('.') - 1
    vim.api.nvim_buf_set_text(buffer, row, column - #chosen.word, row, column, {})
  end
  vim.lsp.util.apply_text_edits(item.additionalTextEdits or {}, buffer, client.offset_encoding)
  if snippet then
    vim.snippet.expand(snippet)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if vim.fn.has('nvim-0.11') == 1 then
    return vim.lsp.completion.enable(true, client.id, buffer)
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd('CompleteDone', {
    group = group,
    buffer = buffer,
    callback = function()
      finish(client, buffer)
    end,
  })
end

return M
