-- The public functions. `:help semi-ls` describes them.

local place = require("semi-ls.place")
local render = require("semi-ls.render")
local server = require("semi-ls.server")

local M = {}

---@class semi_ls.Options
---@field cmd? string[] The server's command.
---@field settings? table The server's settings.
---@field winbar? boolean Breadcrumbs in windows that have no 'winbar'. On by default.
---@field folding? boolean The server's folds in windows that fold manually. On by default.
---@field indent? boolean The server's indentation after Enter. On by default.
---@field format_on_save? boolean Format each served buffer as it is written. Off by default.

---@param path string
---@return string? filetype
local function helm_if_in_chart(path)
  return vim.fs.root(path, "Chart.yaml") and "helm"
end

---@param options? semi_ls.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.notify("semi-ls needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  end
  options = options or {}
  vim.validate("cmd", options.cmd, "table", true)
  vim.validate("settings", options.settings, "table", true)

  vim.filetype.add({
    extension = { psv = "psv", ndjson = "jsonl" },
    pattern = { [".*/templates/.*%.tpl"] = helm_if_in_chart },
  })
  vim.lsp.config(server.NAME, { cmd = options.cmd, settings = { ["semi-ls"] = options.settings } })

  local group = vim.api.nvim_create_augroup("semi-ls", {})
  require("semi-ls.commands").setup()
  require("semi-ls.colors").setup(group)
  require("semi-ls.mapped").setup(group)
  require("semi-ls.windows").setup(group, options)
  if options.format_on_save then
    require("semi-ls.format").setup(group)
  end
  if options.indent ~= false then
    require("semi-ls.indent").setup(group)
  end
  vim.lsp.enable(server.NAME)

  local advice = server.advice_if_missing()
  if advice then
    vim.notify("semi-ls: " .. advice, vim.log.levels.WARN)
  end
end

---The latest known path at the cursor, or "". It never waits for the server.
---@return string
function M.path()
  local known = place.latest()
  return known and known.path or ""
end

---The same, escaped for 'statusline'.
---@return string
function M.statusline()
  return render.escape(M.path())
end

---Breadcrumbs that fit the window, for 'winbar'.
---@return string
function M.winbar()
  local known = place.latest()
  return render.crumbs(known and known.crumbs or {}, vim.api.nvim_win_get_width(0))
end

return M
