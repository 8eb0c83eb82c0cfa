-- :checkhealth semi-ls

local server = require("semi-ls.server")

local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_program()
  local advice, program = server.advice_if_missing(), server.program()
  if advice then
    vim.health.error("The server is missing", advice)
  elseif program then
    local result = vim.system({ program, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MS)
    if result.code == 0 then
      vim.health.ok(("%s: %s"):format(vim.fn.exepath(program), vim.trim(result.stdout or "")))
    else
      vim.health.error(
        ("`%s --version` fails: %s"):format(program, result.stderr),
        "Install it again."
      )
    end
  end
end

local function check_clients()
  local clients = vim.lsp.get_clients({ name = server.NAME })
  for _, client in ipairs(clients) do
    local buffers = vim.tbl_count(client.attached_buffers)
    vim.health.ok(("Serving %d buffer(s) in %s"):format(buffers, client.root_dir or "no project"))
  end
  if #clients == 0 then
    vim.health.info("No server is running. After setup(), one starts with the first file to serve.")
  end
  vim.health.info("The log is " .. vim.lsp.log.get_filename())
end

function M.check()
  vim.health.start("semi-ls")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  check_program()
  check_clients()
end

return M
