-- Takes the indentation of a new line from the server. Neovim 0.11 does not ask for it by itself,
-- and its own indent script does not line up the keys of an item.

local server = require("semi-ls.server")

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
local function indent(client, buffer)
  local tick, row = vim.b[buffer].changedtick, vim.fn.line(".")
  local params = vim.tbl_extend("error", vim.lsp.util.make_position_params(0, "utf-8"), {
    ch = "\n",
    options = { tabSize = vim.fn.shiftwidth(), insertSpaces = true },
  })
  client:request("textDocument/onTypeFormatting", params, function(_, edits)
    local is_unchanged = vim.api.nvim_get_current_buf() == buffer
      and vim.b[buffer].changedtick == tick
      and vim.fn.line(".") == row
      and vim.fn.mode() == "i"
    local edit = is_unchanged and edits and edits[1]
    if edit then
      local blanks = edit.range["end"].character
      vim.api.nvim_buf_set_text(buffer, row - 1, 0, row - 1, blanks, { edit.newText })
      vim.api.nvim_win_set_cursor(0, { row, #edit.newText })
    end
  end, buffer)
end

---@param group integer
function M.setup(group)
  local line_count = 0
  vim.api.nvim_create_autocmd({ "InsertEnter", "TextChangedI" }, {
    group = group,
    callback = function(event)
      local has_grown = event.event == "TextChangedI" and vim.fn.line("$") == line_count + 1
      line_count = vim.fn.line("$")
      local before = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
      local client = has_grown and before:match("^%s*$") and server.client(event.buf)
      if client then
        indent(client, event.buf)
      end
    end,
  })
end

return M
