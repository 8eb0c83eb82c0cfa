-- What a user sees in a served file.

---The line before the Deployment web-1900 in large.yaml.
local DEEP = 1900 * 24

---@param test semi_ls.test.Test
return function(test)
  test("breadcrumbs and the path, deep in a large manifest, after non-ASCII text", function(editor)
    editor:setup()
    editor:open("large.yaml", DEEP + 20, "name")
    editor:expect_winbar(
      "Deployment/web-1900 › spec › template › spec › containers › server › env › GREETING › name"
    )
    editor:expect("path()", ".[1900].spec.template.spec.containers[0].env[0].name")
    editor:type("F🌍")
    editor:expect("row(1):match('%S+$')", "value")
  end)

  test("the outer breadcrumbs give way in a narrow window", function(editor)
    editor:setup()
    editor:open("deployment.yaml", 17, "image")
    editor:expect("path()", ".spec.template.spec.containers[0].image")
    editor:type(":32vsplit<CR>")
    editor:expect_winbar("… › containers › server › image")
  end)

  test("a key with % shows as typed in the winbar and the status line", function(editor)
    editor:setup()
    editor:lua([[vim.o.statusline = "%{%v:lua.require'semi-ls'.statusline()%}"]])
    editor:open("small.yaml", 5, "100")
    editor:expect_winbar("100%f $(check) %{1+1}")
    editor:expect("row(vim.o.lines - 1)", '.["100%f $(check) %{1+1}"]')
  end)

  test("typing goes on while the server does not answer", function(editor)
    editor:setup({ cmd = { "sh", "-c", 'echo $$ >pid; exec "$0"', vim.env.SEMI_LS_BIN } })
    editor:open("small.yaml", 4, "port")
    editor:expect_winbar("server › port")
    local server = vim.fn.str2nr(vim.fn.readfile(editor.workspace .. "/pid")[1])
    vim.uv.kill(server, "sigstop")
    -- The other threads run on until the main one has taken the signal.
    local status = ("vim.fn.readfile('/proc/%d/status')"):format(server)
    editor:expect(("vim.list_contains(%s, 'State:\\tT (stopped)')"):format(status), true)
    editor:type("iadmin_<Esc>")
    editor:expect("{ row(5), path() }", { "admin_port: 8080", ".server.port" })
    vim.uv.kill(server, "sigcont")
    editor:expect_winbar("server › admin_port")
  end)

  test("folds start open, and one hides an entry's lines", function(editor)
    editor:setup()
    editor:open("small.yaml", 2, "server")
    editor:expect("{ vim.fn.foldlevel(2), vim.fn.foldclosed(2) }", { 1, -1 })
    editor:type("zc")
    editor:expect("{ vim.fn.foldclosed(3), vim.fn.foldclosedend(3) }", { 2, 4 })
  end)

  test("a finding comes and goes with typing, after non-ASCII text", function(editor)
    editor:setup()
    editor:open("small.yaml", 1, "copy")
    editor:expect_winbar("größe › copy")
    editor:type("f*ax")
    editor:expect_findings({ "1:24 unused-anchor", "1:39 undefined-alias" })
    editor:type("<BS>")
    editor:expect_findings({})
  end)

  test("CTRL-] on an alias goes to its anchor, after non-ASCII text", function(editor)
    editor:setup()
    editor:open("small.yaml", 1, "size }")
    editor:expect_winbar("größe › copy")
    editor:type("<C-]>")
    editor:expect("vim.fn.getline('.'):sub(vim.fn.col('.'))", "&size 3, copy: *size }")
  end)

  test("the path is copied in both forms", function(editor)
    editor:setup()
    editor:open("data.json", 3, "admin")
    editor:expect("path()", ".users[0].admin")
    editor:type(":SemiLsCopyPath<CR>:SemiLsCopyPointer p<CR>")
    editor:expect(
      "{ vim.fn.getreg(), vim.fn.getreg('p') }",
      { ".users[0].admin", "/users/0/admin" }
    )
  end)

  test(":SemiLsGoTo follows a right path and reports a wrong one", function(editor)
    editor:setup()
    editor:open("small.yaml", 4, "port")
    editor:expect("path()", ".server.port")
    editor:type(':SemiLsGoTo .["größe"].copy<CR>')
    editor:expect("vim.fn.getline('.'):sub(vim.fn.col('.'))", "copy: *size }")
    editor:type(":SemiLsGoTo /nope<CR>")
    editor:expect_message("nothing is at /nope")
  end)

  test("the outline is the tree that nvim-navic and dropbar ask for", function(editor)
    editor:setup()
    editor:open("small.yaml", 4, "port")
    editor:expect("path()", ".server.port")
    local symbols = editor:lua([[
      local client = vim.lsp.get_clients({ method = "textDocument/documentSymbol" })[1]
      local params = { textDocument = vim.lsp.util.make_text_document_params() }
      return client:request_sync("textDocument/documentSymbol", params, 30000).result]])
    local port = symbols[2].children[2]
    assert(port.name == "port" and port.range["end"].character == 12, vim.inspect(symbols))
  end)
end
