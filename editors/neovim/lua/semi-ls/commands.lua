-- The commands about paths and schemas.

local place = require("semi-ls.place")
local server = require("semi-ls.server")

local M = {}

---@param message string
local function warn(message)
  vim.notify("semi-ls: " .. message, vim.log.levels.WARN)
end

---@param client vim.lsp.Client
---@param form "path"|"pointer"
---@param register string Empty for the unnamed register and the clipboard.
local function copy(client, form, register)
  place.request(client, vim.api.nvim_get_current_win(), function(found)
    if not found then
      return warn("there is no path here.")
    end
    vim.fn.setreg(register, found[form])
    if register == "" and vim.fn.has("clipboard") == 1 then
      vim.fn.setreg("+", found[form])
    end
    vim.notify("Copied " .. found[form])
  end)
end

---@param client vim.lsp.Client
---@param path string
local function go_to(client, path)
  local buffer = vim.api.nvim_get_current_buf()
  local document = vim.lsp.util.make_text_document_params(buffer)
  client:request("semi/find", { textDocument = document, path = path }, function(_, range)
    if not range then
      warn("nothing is at " .. path)
    elseif vim.api.nvim_get_current_buf() == buffer then
      vim.lsp.util.show_document({ uri = document.uri, range = range }, server.encoding(client))
    end
  end, buffer)
end

---@param client vim.lsp.Client
local function show_schemas(client)
  local at = vim.lsp.util.make_position_params(0, server.encoding(client))
  client:request("semi/schemas", at, function(_, schemas)
    local lines = {}
    for _, schema in ipairs(schemas or {}) do
      table.insert(lines, schema.explanation)
      if type(schema.error) == "string" then
        table.insert(lines, "It cannot be used: " .. schema.error)
      end
    end
    vim.notify(#lines > 0 and table.concat(lines, "\n") or "No schema applies here.")
  end, 0)
end

---@param name string
---@param attributes vim.api.keyset.user_command
---@param run fun(client: vim.lsp.Client, call: vim.api.keyset.create_user_command.command_args)
local function command(name, attributes, run)
  vim.api.nvim_create_user_command(name, function(call)
    local client = server.client(0)
    if not client then
      return warn("this buffer is not served. See :checkhealth semi-ls")
    end
    run(client, call)
  end, attributes)
end

function M.setup()
  command("SemiLsCopyPath", { desc = "Copy the jq path", register = true }, function(client, call)
    copy(client, "path", call.reg)
  end)
  command(
    "SemiLsCopyPointer",
    { desc = "Copy the JSON Pointer", register = true },
    function(client, call)
      copy(client, "pointer", call.reg)
    end
  )
  command("SemiLsSchema", { desc = "Show the schema in use, and why" }, show_schemas)
  command(
    "SemiLsGoTo",
    { desc = "Go to a jq path or JSON Pointer", nargs = 1 },
    function(client, call)
      go_to(client, vim.trim(call.args))
    end
  )
end

return M
