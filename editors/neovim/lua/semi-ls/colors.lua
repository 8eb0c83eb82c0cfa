-- The highlight groups, and a colour for each column of a table.
--
-- The server tells columns apart by giving them token types in rotation. Neovim's default colour
-- scheme draws most of those types alike, so each gets a group of ours.

local server = require("semi-ls.server")

local M = {}

---Groups that differ from their neighbours in the default scheme, and in most others.
local COLUMN_LINKS = { "Identifier", "String", "DiagnosticWarn", "Special", "Type", "DiagnosticOk" }

local function define_groups()
  vim.api.nvim_set_hl(0, "SemiLsSeparator", { link = "Comment", default = true })
  for index, link in ipairs(COLUMN_LINKS) do
    vim.api.nvim_set_hl(0, "SemiLsColumn" .. index, { link = link, default = true })
  end
end

---@param event vim.api.keyset.create_autocmd.callback_args
local function color_column(event)
  local client = server.client_by_id(event.data.client_id)
  local offers = client and client.server_capabilities
  local provider = offers and offers.semanticTokensProvider
  local legend = provider and provider.legend.tokenTypes or {}
  -- The first type is for comments, which the scheme draws well.
  for index, name in ipairs(vim.list_slice(legend, 2)) do
    if name == event.data.token.type then
      local group = "SemiLsColumn" .. (index - 1) % #COLUMN_LINKS + 1
      vim.lsp.semantic_tokens.highlight_token(
        event.data.token,
        event.buf,
        event.data.client_id,
        group
      )
    end
  end
end

---@param group integer
function M.setup(group)
  define_groups()
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = define_groups })
  vim.api.nvim_create_autocmd("LspTokenUpdate", { group = group, callback = color_column })
end

return M
