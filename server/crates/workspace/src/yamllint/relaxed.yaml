# What `extends: relaxed` stands for.
rules:
  anchors: enable
  braces: { level: warning, max-spaces-inside: 1 }
  brackets: { level: warning, max-spaces-inside: 1 }
  colons: { level: warning }
  commas: { level: warning }
  empty-lines: { level: warning }
  hyphens: { level: warning }
  indentation: { level: warning, indent-sequences: consistent }
  key-duplicates: enable
  line-length: { level: warning, allow-non-breakable-inline-mappings: true }
  new-line-at-end-of-file: enable
  new-lines: enable
  trailing-spaces: enable
