-- The places that a diagnostic points to, such as the two clauses that disagree. Before 0.12, Neovim ignores them.

local requests = require('tilelp.requests')

local M = {}

---@param diagnostic vim.Diagnostic
---@return lsp.DiagnosticRelatedInformation[]
function M.of(diagnostic)
  return vim.tbl_get(diagnostic, 'user_data', 'lsp', 'relatedInformation') or {}
end

---Puts the places of the cursor's line in the location list, and goes to the first.
function M.follow()
  local window, items = vim.api.nvim_get_current_win(), {}
  local line = vim.fn.line('.') - 1
  for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
    local here = diagnostic.lnum <= line and line <= diagnostic.end_lnum
    for _, related in ipairs(here and M.of(diagnostic) or {}) do
      local buffer = vim.uri_to_bufnr(related.location.uri)
      vim.fn.bufload(buffer)
      local row, column = requests.place(buffer, related.location.range.start)
      table.insert(items, { bufnr = buffer, lnum = row + 1, col = column + 1, text = related.message })
    end
  end
  if #items == 0 then
    vim.notify('No diagnostic on this line points to another place', vim.log.levels.INFO)
    return
  end
  vim.fn.setloclist(window, {}, ' ', { title = 'Related places', items = items })
  vim.cmd.lopen({ count = #items })
  vim.api.nvim_set_current_win(window)
  vim.cmd.lfirst({ mods = { silent = true } })
end

return M
