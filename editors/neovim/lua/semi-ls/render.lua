-- Turns text from a document into the format of 'statusline' and 'winbar'.

local M = {}

local SEPARATOR = " › "
local ELLIPSIS = "…"

---A `%` would start an item, which can be an expression to run.
---@param text string
---@return string
function M.escape(text)
  return (text:gsub("%c", " "):gsub("%%", "%%%%"))
end

---Drops the outermost names until the rest fit. Neovim cuts a last one that is still too long.
---@param names string[]
---@param width integer
---@return string[]
local function fit(names, width)
  local shown = names
  for first = 2, #names do
    if vim.api.nvim_strwidth(table.concat(shown, SEPARATOR)) <= width then
      break
    end
    shown = { ELLIPSIS, unpack(names, first) }
  end
  return shown
end

---Never empty, since the text would jump as the winbar came and went.
---@param crumbs semi_ls.Crumb[]
---@param width integer
---@return string
function M.crumbs(crumbs, width)
  local names = {}
  -- No more than this can fit, however deep the document is.
  for index = math.max(1, #crumbs - width), #crumbs do
    table.insert(names, crumbs[index].name)
  end
  local shown = vim.tbl_map(M.escape, fit(names, width - 1))
  return " " .. table.concat(shown, "%#SemiLsSeparator#" .. SEPARATOR .. "%*")
end

return M
