-- The tile view's protocol extension, as docs/protocol.md specifies it.

local requests = require('tilelp.requests')

local M = {}

---@class tilelp.Span
---@field start integer
---@field end integer
---@field style string
---@field action? string

---@class tilelp.Action
---@field title string
---@field kind 'jump'|'state'|'export'
---@field range? lsp.Range
---@field state? any
---@field format? 'svg'|'latex'

---@class tilelp.View
---@field title string
---@field range lsp.Range
---@field state any
---@field lines { text: string, spans: tilelp.Span[] }[]
---@field actions table<string, tilelp.Action>

---What a view is of.
---@class tilelp.Subject
---@field buffer integer
---@field position lsp.Position
---@field state any

---@param subject tilelp.Subject
---@param on_reply fun(view: tilelp.View?, problem: string?)
---@return fun() cancel
function M.view(subject, on_reply)
  local params = { position = subject.position, state = subject.state, only = 'lines' }
  return requests.send(subject.buffer, 'tilelp/tileView', params, on_reply)
end

---@param subject tilelp.Subject
---@param format string
---@param on_reply fun(export: { text: string, fileName: string }?, problem: string?)
function M.export(subject, format, on_reply)
  local params = { position = subject.position, state = subject.state, format = format }
  requests.send(subject.buffer, 'tilelp/export', params, on_reply)
end

return M
