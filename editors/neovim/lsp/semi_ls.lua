---@type vim.lsp.Config
return {
  cmd = { "semi-ls" },
  filetypes = {
    "yaml",
    "yaml.ansible",
    "yaml.docker-compose",
    "yaml.github",
    "yaml.gitlab",
    "yaml.helm-values",
    "helm",
    "json",
    "jsonc",
    "jsonl",
    "csv",
    "csv_pipe",
    "csv_semicolon",
    "tsv",
    "psv",
  },
  root_markers = { "semi-ls.toml", ".git" },
  -- Neovim pulls only after an edit, so it would miss the findings that take longer.
  init_options = { pullDiagnostics = false },
  commands = {
    -- A completion asks for this when there is more to choose from.
    ["editor.action.triggerSuggest"] = function()
      vim.schedule(vim.lsp.completion.get)
    end,
  },
  settings = { ["semi-ls"] = { downloadSchemas = true } },
}
