-- Attaches to the files that a semi-ls.toml maps, and to templates such as `a.yaml.j2`, whatever
-- their filetype. The server is asked by name, and sees the text only of those that it accepts.

local server = require("semi-ls.server")

local M = {}

local CONFIG_FILE = "semi-ls.toml"
local POLL_MS = 10

---@param buffer integer
---@return boolean
local function is_candidate(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.bo[buffer].buftype == ""
    and vim.api.nvim_buf_get_name(buffer) ~= ""
    and not vim.list_contains(server.config().filetypes or {}, vim.bo[buffer].filetype)
    and not server.client(buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
local function attach_if_mapped(client, buffer)
  if client:is_stopped() or not is_candidate(buffer) then
    return
  end
  -- Neovim has no event for the start of a client that has no buffer.
  if not client.initialized then
    vim.defer_fn(function()
      attach_if_mapped(client, buffer)
    end, POLL_MS)
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request("semi/language", params, function(_, language)
    if language and is_candidate(buffer) then
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end, buffer)
end

--- The folder to serve the buffer from, if its name or a semi-ls.toml may give it a language.
---@param buffer integer
---@return string?
local function root_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  local may_be_template = name:find("%.ya?ml%.%w+$") or name:find("%.json%.%w+$")
  return vim.fs.root(buffer, CONFIG_FILE)
    or may_be_template and (vim.fs.root(buffer, ".git") or vim.fs.dirname(name))
end

---@param buffer integer
local function consider(buffer)
  local root = is_candidate(buffer) and root_of(buffer)
  if not root or server.advice_if_missing() then
    return
  end
  local config = vim.deepcopy(server.config())
  config.root_dir = root
  local id = vim.lsp.start(config, { bufnr = buffer, attach = false })
  local client = id and server.client_by_id(id)
  if client then
    attach_if_mapped(client, buffer)
  end
end

local function consider_all()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    consider(buffer)
  end
end

---@param group integer
function M.setup(group)
  -- Scheduled, since on FileType Neovim detaches a client from filetypes that it does not list.
  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "BufFilePost", "FileType" }, {
    group = group,
    callback = vim.schedule_wrap(function(event)
      consider(event.buf)
    end),
  })
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    pattern = CONFIG_FILE,
    callback = consider_all,
  })
  vim.schedule(consider_all)
end

return M
