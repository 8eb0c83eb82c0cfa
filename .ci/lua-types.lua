-- Checks the annotations of the plugin in the current folder against Neovim's own.
-- The analyzer is a language server, so Neovim is its client.

local PATIENCE_MS = 120000

local is_indexed = false
local id = assert(vim.lsp.start({
  cmd = { "emmylua_ls" },
  root_dir = vim.fn.getcwd(),
  settings = {
    emmylua = {
      runtime = { version = "LuaJIT" },
      workspace = { library = { vim.env.VIMRUNTIME } },
    },
  },
  handlers = {
    ["$/progress"] = function(_, progress)
      is_indexed = is_indexed or progress.value.kind == "end"
    end,
  },
}, { attach = false }))
local client = assert(vim.lsp.get_client_by_id(id))
assert(
  vim.wait(PATIENCE_MS, function()
    return is_indexed
  end),
  "the analyzer did not start"
)

local files, faults = vim.fn.glob("{lua,lsp}/**/*.lua", true, true), 0
for _, file in ipairs(files) do
  local params = { textDocument = { uri = vim.uri_from_fname(vim.fs.abspath(file)) } }
  local reply = assert(client:request_sync("textDocument/diagnostic", params, PATIENCE_MS))
  for _, found in ipairs(reply.result.items) do
    if found.severity <= vim.lsp.protocol.DiagnosticSeverity.Warning then
      io.write(("%s:%d: %s\n"):format(file, found.range.start.line + 1, found.message))
      faults = faults + 1
    end
  end
end
io.write(("%d type faults in %d files\n"):format(faults, #files))
client:stop(true)
vim.cmd.cquit({ count = math.min(faults, 1) })
