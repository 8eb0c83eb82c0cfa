-- Where each window's cursor is in its document, as `semi/locate` tells.
--
-- Reading the place is what refreshes it. So nothing is asked for a window that shows no place,
-- and no way of moving the cursor is missed.

local server = require("semi-ls.server")

local M = {}

---@class semi_ls.Crumb
---@field name string
---@field kind lsp.SymbolKind
---@field range lsp.Range

---@class semi_ls.Place
---@field path string In jq and yq syntax.
---@field pointer string
---@field document integer
---@field crumbs semi_ls.Crumb[]

---@class semi_ls.Tracked
---@field buffer integer
---@field client integer
---@field place? semi_ls.Place
---@field asked? string The version of the text and the cursor of the last request.
---@field is_waiting? boolean One request at a time, so that none queue up behind a slow one.

---@type table<integer, semi_ls.Tracked>
local windows = {}

---Asks for the place at a window's cursor. `on_place` gets nil if there is none.
---@param client vim.lsp.Client
---@param window integer
---@param on_place fun(place: semi_ls.Place?)
function M.request(client, window, on_place)
  local params = vim.lsp.util.make_position_params(window, server.encoding(client))
  local is_sent = client:request("semi/locate", params, function(_, place)
    on_place(place)
  end, vim.api.nvim_win_get_buf(window))
  if not is_sent then
    on_place(nil)
  end
end

---@param client vim.lsp.Client
---@param window integer
---@param tracked semi_ls.Tracked
local function refresh(client, window, tracked)
  if
    not vim.api.nvim_win_is_valid(window) or vim.api.nvim_win_get_buf(window) ~= tracked.buffer
  then
    windows[window] = nil
    return
  end
  M.request(client, window, function(place)
    tracked.place, tracked.is_waiting = place, false
    -- The redraw reads the place again, and so catches up with a cursor that has moved on.
    vim.cmd.redrawstatus({ bang = true })
  end)
end

---The latest known place in the current window.
---@return semi_ls.Place?
function M.latest()
  local window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if not client then
    return nil
  end

  local tracked = windows[window]
  if not tracked or tracked.buffer ~= buffer or tracked.client ~= client.id then
    tracked = { buffer = buffer, client = client.id }
    windows[window] = tracked
  end

  local cursor = vim.api.nvim_win_get_cursor(window)
  local now = ("%d %d %d"):format(vim.api.nvim_buf_get_changedtick(buffer), cursor[1], cursor[2])
  if now ~= tracked.asked and not tracked.is_waiting then
    tracked.asked, tracked.is_waiting = now, true
    -- This may be a redraw, during which little is allowed.
    vim.schedule(function()
      refresh(client, window, tracked)
    end)
  end
  return tracked.place
end

---@param window integer
function M.forget(window)
  windows[window] = nil
end

return M
