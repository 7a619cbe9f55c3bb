-- Asks the server about a buffer, and converts between its positions and Neovim's.

local M = {}

---@param buffer integer
---@return vim.lsp.Client?
local function client_of(buffer)
  return vim.lsp.get_clients({ name = 'tilelp', bufnr = buffer })[1]
end

---@param buffer integer
---@return boolean
function M.is_served(buffer)
  return client_of(buffer) ~= nil
end

---A client's methods take `self` only from 0.11.
---@param client vim.lsp.Client
---@param method 'request'|'cancel_request'|'notify'
---@return any, any
local function call(client, method, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param client vim.lsp.Client
---@param method string
---@param params table
function M.notify(client, method, params)
  call(client, 'notify', method, params)
end

---Sends a request to the server of `buffer`.
---@param buffer integer
---@param method string
---@param params table
---@param on_reply fun(result: any, problem: string?)
---@return fun() cancel after which `on_reply` is not called
function M.call(buffer, method, params, on_reply)
  local client = client_of(buffer)
  if not client then
    return function() end
  end
  local awaited = true
  local _, id = call(client, 'request', method, params, function(failure, result)
    if awaited then
      awaited = false
      on_reply(result, failure and failure.message)
    end
  end, buffer)
  return function()
    if awaited and id and not client:is_stopped() then
      call(client, 'cancel_request', id)
    end
    awaited = false
  end
end

---Sends a request about `buffer`. The reply is dropped if the buffer has changed since.
---@param buffer integer
---@param method string
---@param params table
---@param on_reply fun(result: any, problem: string?)
---@return fun() cancel after which `on_reply` is not called
function M.send(buffer, method, params, on_reply)
  local tick = vim.b[buffer].changedtick
  params = vim.tbl_extend('force', params, { textDocument = { uri = vim.uri_from_bufnr(buffer) } })
  return M.call(buffer, method, params, function(result, problem)
    if vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
      on_reply(result, problem)
    end
  end)
end

---Whether the server has `buffer`. If not, the user is told.
---@param buffer integer
---@return boolean
function M.expect_served(buffer)
  if not M.is_served(buffer) then
    vim.notify('tilelp does not serve this buffer', vim.log.levels.WARN)
  end
  return M.is_served(buffer)
end

---The text of a row, and whether the server counts its columns in bytes.
---@param buffer integer
---@param row integer
---@return string, boolean
local function line_at(buffer, row)
  local client = client_of(buffer)
  local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ''
  return line, client ~= nil and client.offset_encoding == 'utf-8'
end

---@param buffer integer
---@param row integer from 0
---@param column integer from 0, in bytes
---@return lsp.Position
function M.position(buffer, row, column)
  local line, in_bytes = line_at(buffer, row)
  return { line = row, character = in_bytes and column or vim.fn.strutf16len(line:sub(1, column), 1) }
end

---The position of the cursor, which is in `buffer`.
---@param buffer integer
---@return lsp.Position
function M.cursor(buffer)
  return M.position(buffer, vim.fn.line('.') - 1, vim.fn.col('.') - 1)
end

---Where `position` is in `buffer`, or the nearest place if the buffer has become shorter.
---@param buffer integer
---@param position lsp.Position
---@return integer row from 0
---@return integer column from 0, in bytes
function M.place(buffer, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(buffer) - 1)
  local line, in_bytes = line_at(buffer, row)
  local column = in_bytes and position.character or vim.fn.byteidxcomp(line, position.character, true)
  return row, column < 0 and #line or math.min(column, #line)
end

return M
