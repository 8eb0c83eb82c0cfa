# What `extends: default` stands for.
rules:
  anchors: enable
  braces: enable
  brackets: enable
  colons: enable
  commas: enable
  comments: { level: warning }
  comments-indentation: { level: warning }
  document-start: { level: warning }
  empty-lines: enable
  hyphens: enable
  indentation: enable
  key-duplicates: enable
  line-length: enable
  new-line-at-end-of-file: enable
  new-lines: enable
  trailing-spaces: enable
  truthy: { level: warning }
