-- Gives breadcrumbs and folds to the windows of served buffers, where the user has none.

local place = require("semi-ls.place")
local server = require("semi-ls.server")

local M = {}

local WINBAR = "%{%v:lua.require'semi-ls'.winbar()%}"
local FOLDEXPR = "v:lua.vim.lsp.foldexpr()"
local ALL_OPEN = 99

---Options set through `vim.wo[window][0]` leave the window along with the buffer.
---@param window integer
---@param options semi_ls.Options
local function decorate(window, options)
  local current, for_buffer = vim.wo[window], vim.wo[window][0]
  if options.winbar ~= false and current.winbar == "" then
    -- A floating window may have no room for one.
    if vim.api.nvim_win_get_config(window).relative == "" then
      for_buffer.winbar = WINBAR
    end
  end
  if options.folding ~= false and current.foldmethod == "manual" then
    for_buffer.foldlevel = vim.o.foldlevelstart < 0 and ALL_OPEN or vim.o.foldlevelstart
    for_buffer.foldexpr = FOLDEXPR
    for_buffer.foldmethod = "expr"
  end
end

---@param window integer
local function restore(window)
  local current, for_buffer = vim.wo[window], vim.wo[window][0]
  if current.winbar == WINBAR then
    for_buffer.winbar = ""
  end
end

---@param group integer
---@param options semi_ls.Options
function M.setup(group, options)
  vim.api.nvim_create_autocmd({ "LspAttach", "BufWinEnter" }, {
    group = group,
    callback = function(event)
      local is_served = server.client(event.buf) ~= nil
      for _, window in ipairs(vim.fn.win_findbuf(event.buf)) do
        if is_served then
          decorate(window, options)
        else
          restore(window)
        end
      end
    end,
  })
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    callback = function(event)
      if server.client_by_id(event.data.client_id) then
        for _, window in ipairs(vim.fn.win_findbuf(event.buf)) do
          restore(window)
        end
      end
    end,
  })
  vim.api.nvim_create_autocmd("WinClosed", {
    group = group,
    callback = function(event)
      place.forget(vim.fn.str2nr(event.match))
    end,
  })
end

return M
