-- Tables, and formats that a grammar describes.

---The colour of the first character of each word on a line, from the plugin's own highlights.
local COLORS = [[vim.tbl_map(function(word)
  local marks = vim.inspect_pos(0, 2, vim.fn.getline(3):find(word) - 1).semantic_tokens
  local ours = vim.iter(marks):find(function(mark) return mark.opts.hl_group:find("^SemiLs") end)
  return ours and vim.api.nvim_get_hl(0, { name = ours.opts.hl_group, link = false }).fg or 0
end, { "Tea", "London", "3.20", "40" })]]

---@param test semi_ls.test.Test
return function(test)
  test("a table's breadcrumbs are the row and the column", function(editor)
    editor:setup()
    editor:open("prices.csv", 2, "4.50")
    editor:expect_winbar("row 1 › price")
    editor:expect("path()", ".[0].price")
  end)

  test("a table's columns differ in colour, in the default scheme", function(editor)
    editor:setup()
    editor:open("prices.csv", 3, "Tea")
    local names = { "NvimLightBlue", "NvimLightGreen", "NvimLightYellow", "NvimLightCyan" }
    editor:expect(COLORS, vim.tbl_map(vim.api.nvim_get_color_by_name, names))
  end)

  test("a chart's helpers have their named templates as breadcrumbs", function(editor)
    editor:setup()
    editor:open("chart/templates/_helpers.tpl", 3, "app")
    editor:expect("vim.bo.filetype", "helm")
    editor:expect_winbar("shop.labels")
  end)

  test("a Jinja template has breadcrumbs", function(editor)
    editor:setup()
    editor:open("site.yaml.j2", 3, "port")
    editor:expect_winbar("web › port")
  end)

  test("a mapped INI file has breadcrumbs, and one error for a broken line", function(editor)
    editor:setup()
    editor:open("settings.ini", 3, "8080")
    editor:expect_winbar("server › größe")
    editor:type("o[client<Esc>")
    editor:expect_findings({ "4:8 syntax" })
    editor:expect([=[vim.diagnostic.get(0)[1].message:find("expected.*%]") ~= nil]=], true)
    editor:type("A]<Esc>")
    editor:expect_findings({})
    editor:expect_winbar("client")
  end)
end
