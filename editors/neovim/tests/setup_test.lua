-- Which buffers are served, and what is left as the user has it.

---@param test semi_ls.test.Test
return function(test)
  test("vim.lsp.enable alone attaches the server", function(editor)
    editor:lua(
      [[local settings = { ["semi-ls"] = { downloadSchemas = false } }
      vim.lsp.config("semi_ls", { cmd = { ... }, settings = settings })
      vim.lsp.enable("semi_ls")]],
      vim.env.SEMI_LS_BIN
    )
    editor:open("small.yaml", 4, "port")
    editor:expect("{ path(), vim.wo.winbar }", { ".server.port", "" })
  end)

  test("files that were open before setup() are served", function(editor)
    editor:open("app[1].conf", 2, "pool")
    editor:open("small.yaml", 4, "port")
    editor:setup()
    editor:expect_winbar("server › port")
    editor:type("<C-^>")
    editor:expect_winbar("database › pool")
  end)

  test("a mapped file is served, and an unrelated one is never sent", function(editor)
    editor:setup({ cmd = { "sh", "-c", 'tee input | "$0"', vim.env.SEMI_LS_BIN } })
    editor:open("notes.txt", 1, "private")
    editor:open("app[1].conf", 2, "pool")
    editor:expect_winbar("database › pool")
    local input = vim.fn.readblob(editor.workspace .. "/input")
    assert(input:find("pool: 5") and not input:find("not for the server"), input)
  end)

  test("an open file is served once semi-ls.toml maps it", function(editor)
    editor:setup()
    editor:open("notes.txt", 1, "private")
    editor:type(':edit semi-ls.toml<CR>Go"notes.txt" = "yaml"<Esc>:write<CR><C-^>')
    editor:expect_winbar("private")
  end)

  test("the winbar and the folds leave with the buffer", function(editor)
    editor:setup()
    editor:open("small.yaml", 4, "port")
    editor:expect_winbar("server › port")
    editor:open("notes.txt", 1, "private")
    editor:expect("{ path(), vim.wo.winbar, vim.wo.foldmethod }", { "", "", "manual" })
  end)

  test("the user's own winbar and folds stay", function(editor)
    editor:lua("vim.o.winbar = 'mine'; vim.o.foldmethod = 'marker'")
    editor:setup()
    editor:open("small.yaml", 4, "port")
    editor:expect("{ path(), row(1), vim.wo.foldmethod }", { ".server.port", "mine", "marker" })
  end)

  test("settings reach the server", function(editor)
    editor:setup({ settings = { languages = { yaml = { hover = false } } } })
    local has_hover = [[vim.lsp.buf_request_sync(0, "textDocument/hover",
      vim.lsp.util.make_position_params(0, "utf-8"), 30000)[1].result ~= nil]]
    editor:open("data.json", 3, "admin")
    editor:expect("path()", ".users[0].admin")
    editor:expect(has_hover, true)
    editor:open("small.yaml", 4, "port")
    editor:expect("path()", ".server.port")
    editor:expect(has_hover, false)
  end)

  test("a missing server is reported, by :checkhealth too", function(editor)
    editor:setup({ cmd = { "no-such-server" } })
    editor:expect_message("cannot run `no-such-server`. Put the server on PATH")
    editor:type(":checkhealth semi-ls<CR>")
    editor:expect("vim.fn.search('ERROR The server is missing', 'n') > 0", true)
  end)

  test(":checkhealth shows the server's version", function(editor)
    editor:setup()
    editor:type(":checkhealth semi-ls<CR>")
    editor:expect([[vim.fn.search('OK .*: semi-ls [0-9]', 'n') > 0]], true)
  end)

  test(":help finds the commands", function(editor)
    editor:type(":help :SemiLsGoTo<CR>")
    editor:expect("vim.fn.getline('.'):match('^%S+')", ":SemiLsGoTo")
  end)
end
