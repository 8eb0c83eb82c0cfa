- id: semi-ls
  name: semi-ls
  description: Checks YAML, JSON, JSON Lines, CSV and TSV files.
  entry: semi-ls --check
  # The wheel, since pre-commit's Rust support cannot install from a virtual workspace.
  language: python
  files: (?i)\.(ya?ml|json[cl]?|ndjson|[ctp]sv)$
  # One process checks the files in parallel, and sees the references among them.
  require_serial: true

- id: semi-ls-fmt
  name: semi-ls --fmt
  description: Formats YAML, JSON and JSON Lines files as prettier does.
  entry: semi-ls --fmt
  language: python
  files: (?i)\.(ya?ml|json[cl]?|ndjson)$
  require_serial: true
