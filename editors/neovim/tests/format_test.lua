-- Formatting, on save and by hand.

---@param editor semi_ls.test.Editor
---@param file string
---@param lines string[]
local function write(editor, file, lines)
  vim.fn.writefile(lines, editor.workspace .. "/" .. file)
end

---@param test semi_ls.test.Test
return function(test)
  test("saving formats with the project's options, and the cursor stays", function(editor)
    write(editor, ".prettierrc", { "singleQuote: true" })
    write(editor, "save.yaml", { 'name:   "web"', "ports:", "- [80,443]", "last:   end" })
    editor:setup({ format_on_save = true })
    editor:open("save.yaml", 4, "end")
    editor:expect("path()", ".last")
    editor:type("As<Esc>:write<CR>")
    local formatted = { "name: 'web'", "ports:", "  - [80, 443]", "last: ends" }
    editor:expect("vim.fn.readfile('save.yaml')", formatted)
    editor:expect("{ vim.fn.line('.'), vim.fn.expand('<cword>') }", { 4, "ends" })
  end)

  test("saving keeps a file's CRLF, and leaves a broken file as it is", function(editor)
    write(editor, "dos.yaml", { "a:\r", "    - [1,\r", "       2]\r" })
    editor:setup({ format_on_save = true })
    editor:open("dos.yaml", 1, "a")
    editor:expect("path()", ".a")
    editor:type(":write<CR>")
    editor:expect("vim.fn.readfile('dos.yaml', 'b')", { "a:\r", "  - [1, 2]\r", "" })
    editor:type("A   [<Esc>:write<CR>")
    editor:expect("vim.fn.readfile('dos.yaml')[1]", "a:   [")
  end)

  test("saving formats nothing unless asked to, and gq formats its lines", function(editor)
    write(editor, "part.yaml", { "a:   1", "b:   2", "c:   3" })
    editor:setup()
    editor:open("part.yaml", 2, "b")
    editor:expect("path()", ".b")
    editor:type("gqq:write<CR>")
    editor:expect("vim.fn.readfile('part.yaml')", { "a:   1", "b: 2", "c:   3" })
  end)
end
