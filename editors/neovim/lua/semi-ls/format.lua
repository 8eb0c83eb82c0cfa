-- Formats a served buffer as it is saved.

local server = require("semi-ls.server")

local M = {}

---A save waits no longer than this for the server.
local TIMEOUT_MS = 3000

---@param group integer
function M.setup(group)
  vim.api.nvim_create_autocmd("BufWritePre", {
    group = group,
    callback = function(event)
      if #vim.lsp.get_clients({ bufnr = event.buf, name = server.NAME }) > 0 then
        vim.lsp.buf.format({ bufnr = event.buf, name = server.NAME, timeout_ms = TIMEOUT_MS })
      end
    end,
  })
end

return M
