-- A second Neovim, used as a person does: through the keyboard, and by what is on the screen.

---Only a failing test waits this long.
local PATIENCE_MS = 30000
local PLUGIN = vim.fs.dirname(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)))

---@class semi_ls.test.Editor
---@field channel integer
---@field workspace string
local Editor = {}
Editor.__index = Editor

---Starts in a workspace of its own, with the plugin on the runtime path.
---@return semi_ls.test.Editor
function Editor.start()
  local plugin, workspace = vim.fs.abspath(PLUGIN), vim.fn.tempname()
  assert(vim.system({ plugin .. "/../tests/make-workspace", workspace }):wait().code == 0)
  local command = { vim.v.progpath, "--clean", "--embed", "--headless", "-n" }
  local env = { XDG_STATE_HOME = workspace, XDG_CACHE_HOME = workspace }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = workspace, env = env })
  local editor = setmetatable({ channel = channel, workspace = workspace }, Editor)
  editor:lua("vim.o.columns = 120; vim.opt.runtimepath:append(...)", plugin)
  return editor
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
end

---@param options? semi_ls.Options
function Editor:setup(options)
  local offline = { cmd = { vim.env.SEMI_LS_BIN }, settings = { downloadSchemas = false } }
  self:lua("require('semi-ls').setup(...)", vim.tbl_deep_extend("force", offline, options or {}))
end

---@param code string
---@return any
function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

---Opens a file with the cursor at the first `text` on a line.
---@param file string
---@param line integer
---@param text string
function Editor:open(file, line, text)
  self:lua(
    [[local file, line, text = ...
    vim.cmd.edit(vim.fn.fnameescape(file))
    vim.fn.cursor(line, (assert(vim.fn.getline(line):find(text, 1, true))))]],
    file,
    line,
    text
  )
end

---Waits until a Lua expression has the expected value. `row(n)` is a row of the screen.
---@param expression string
---@param expected any
function Editor:expect(expression, expected)
  local code = [[
    local function row(n)
      local cells = vim.tbl_map(function(column)
        return vim.fn.screenstring(n, column)
      end, vim.fn.range(1, vim.fn.winwidth(0)))
      return vim.trim(table.concat(cells))
    end
    local function path() return require("semi-ls").path() end
    local function messages() return vim.fn.execute("messages") end
    return ]] .. expression
  local actual
  local is_met = vim.wait(PATIENCE_MS, function()
    -- Neovim answers nothing else while it waits at a prompt.
    if vim.rpcrequest(self.channel, "nvim_get_mode").blocking then
      self:type("<CR>")
    end
    actual = self:lua(code)
    return vim.deep_equal(actual, expected)
  end, 20)
  if not is_met then
    local report = "%s\nexpected %s\n     got %s\n%s"
    local messages = self:lua("return vim.fn.execute('messages')")
    error(report:format(expression, vim.inspect(expected), vim.inspect(actual), messages), 2)
  end
end

---@param expected string
function Editor:expect_winbar(expected)
  self:expect("row(1)", expected)
end

---@param text string
function Editor:expect_message(text)
  self:expect(("messages():find(%q, 1, true) ~= nil"):format(text), true)
end

---@param expected string[] The line, byte column and rule of each, as in "6:1 duplicate-key".
function Editor:expect_findings(expected)
  self:expect(
    [[vim.tbl_map(function(found)
      return ("%d:%d %s"):format(found.lnum + 1, found.col + 1, found.code)
    end, vim.diagnostic.get(0))]],
    expected
  )
end

return Editor
