-- SEMI_LS_BIN=… nvim --clean --headless -l run.lua [PART_OF_A_NAME]

local folder = vim.fs.dirname(arg[0])
local Editor = dofile(folder .. "/editor.lua")
assert(vim.env.SEMI_LS_BIN, "SEMI_LS_BIN must name the server")

---@alias semi_ls.test.Test fun(name: string, body: fun(editor: semi_ls.test.Editor))

local passed, failed = 0, 0

---@type semi_ls.test.Test
local function test(name, body)
  if not name:find(arg[1] or "", 1, true) then
    return
  end
  local editor = Editor.start()
  local is_ok, failure = pcall(function()
    body(editor)
    editor:expect("vim.v.errmsg", "")
  end)
  editor:stop()
  if is_ok then
    passed = passed + 1
    io.write("ok      ", name, "\n")
  else
    failed = failed + 1
    io.write("FAILED  ", name, "\n", tostring(failure), "\n")
  end
end

for _, file in ipairs(vim.fn.glob(folder .. "/*_test.lua", true, true)) do
  dofile(file)(test)
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed > 0 or passed == 0) and 1 or 0 })
