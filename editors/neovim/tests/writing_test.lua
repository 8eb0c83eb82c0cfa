-- Writing a manifest with the built-in completion, set up as the help page says.

local BUILT_IN_COMPLETION = [[
  vim.o.completeopt = "menuone,noinsert,popup"
  vim.api.nvim_create_autocmd("LspAttach", {
    callback = function(event)
      vim.lsp.completion.enable(true, event.data.client_id, event.buf)
    end,
  })
]]
local WRITTEN = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)) .. "/../../tests/written.yaml"

---Waits until the list has `label` in focus, and accepts it.
---@param editor semi_ls.test.Editor
---@param label string
local function accept(editor, label)
  editor:expect([[vim.tbl_get(vim.fn.complete_info({ "items" }), "items", 1, "abbr")]], label)
  editor:type("<C-y>")
end

---@param editor semi_ls.test.Editor
---@param keys string What to type before the list is opened.
---@param label string
local function complete(editor, keys, label)
  editor:type(keys .. "<C-x><C-o>")
  accept(editor, label)
end

---@param editor semi_ls.test.Editor
---@param text string
local function expect_line(editor, text)
  editor:expect("vim.trim(vim.api.nvim_get_current_line())", text)
end

---Types `value` and Enter, and waits for the indentation.
---@param editor semi_ls.test.Editor
---@param value string
---@param width integer
local function new_line(editor, value, width)
  editor:type(value)
  editor:expect(("vim.endswith(vim.api.nvim_get_current_line(), %q)"):format(value), true)
  editor:type("<CR>")
  editor:expect("vim.api.nvim_get_current_line()", (" "):rep(width))
end

---Types over the selected tab stop.
---@param editor semi_ls.test.Editor
---@param line string What the line holds before.
---@param keys string
local function fill(editor, line, keys)
  expect_line(editor, line)
  editor:expect("vim.fn.mode()", "s")
  editor:type(keys)
end

---@param test semi_ls.test.Test
return function(test)
  test("a Deployment and a Service, by completion and values alone", function(editor)
    editor:setup()
    editor:lua(BUILT_IN_COMPLETION)
    editor:type(":edit new.yaml<CR>")
    editor:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
    complete(editor, "iDeploy", "Deployment")
    fill(editor, "name: example", "shop")
    editor:expect("vim.trim(vim.fn.getline(8))", "app: shop")
    editor:type("<Tab>")
    fill(editor, "image: image", "nginx")
    new_line(editor, "", 10)
    complete(editor, "workingD", "workingDir")
    new_line(editor, "/app", 10)
    complete(editor, "imagePullP", "imagePullPolicy")
    accept(editor, "Always")
    new_line(editor, "", 10)
    complete(editor, "ports", "ports")
    new_line(editor, "8080", 14)
    complete(editor, "nam", "name")
    complete(editor, "http<CR>0<C-d>---<CR>Service", "Service")
    fill(editor, "name: example", "front<Tab>")
    fill(editor, "app: example", "shop<Tab>")
    fill(editor, "- port: 80", "<Tab>")
    fill(editor, "targetPort: 8080", "h")
    complete(editor, "", "http")
    editor:type("<Esc>:write<CR>")
    editor:expect("vim.fn.getline(1, '$')", vim.fn.readfile(WRITTEN))
    editor:expect("vim.bo.modified", false)
    local check = { vim.env.SEMI_LS_BIN, "--check", "--strict", editor.workspace .. "/new.yaml" }
    assert(vim.system(check):wait().code == 0)
  end)

  test("a hover has no stray backslashes, and names the schema", function(editor)
    editor:setup()
    editor:open("deployment.yaml", 16, "name")
    editor:expect("path()", ".spec.template.spec.containers[0].name")
    editor:type(":SemiLsSchema<CR>")
    editor:expect_message("Schema of Deployment, chosen by apiVersion and kind.")
    editor:type("K")
    local popup = "vim.fn.winbufnr(vim.b.lsp_floating_preview or -1)"
    local text = ("table.concat(vim.fn.getbufline(%s, 1, '$'))"):format(popup)
    editor:expect(text .. ":find('DNS_LABEL.', 1, true) ~= nil", true)
    editor:expect(text .. ":find('\\\\') == nil", true)
  end)
end
