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
  settings = { ["semi-ls"] = { downloadSchemas = true } },
}
