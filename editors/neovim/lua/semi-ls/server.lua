-- Finds the server's client, and says what to do if there can be none.

local M = { NAME = "semi_ls" }

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = M.NAME })[1]
end

---@param id integer
---@return vim.lsp.Client? client The client with this id, if it is ours.
function M.client_by_id(id)
  local client = vim.lsp.get_client_by_id(id)
  return client and client.name == M.NAME and client or nil
end

---@return vim.lsp.Config
function M.config()
  return (vim.lsp.config --[[@as table<string, vim.lsp.Config>]])[M.NAME]
end

---@param client vim.lsp.Client
---@return "utf-8"|"utf-16"|"utf-32"
function M.encoding(client)
  return client.offset_encoding --[[@as "utf-8"|"utf-16"|"utf-32"]]
end

---@return string? program Nil if the user starts the server through a function.
function M.program()
  local cmd = M.config().cmd
  return type(cmd) == "table" and cmd[1] or nil
end

---@return string?
function M.advice_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    local advice = "cannot run `%s`. Put the server on PATH, or name it in setup({ cmd = … })."
    return advice:format(program)
  end
  return nil
end

return M
