extends: relaxed
rules:
  anchors: {forbid-undeclared-aliases: false, forbid-unused-anchors: true}
  braces: {min-spaces-inside: 1, max-spaces-inside: 3}
  brackets: {min-spaces-inside: 1, max-spaces-inside: -1, min-spaces-inside-empty: 0, max-spaces-inside-empty: 0}
  colons: {max-spaces-before: 1, max-spaces-after: -1}
  commas: {max-spaces-before: -1, min-spaces-after: 0, max-spaces-after: 2}
  comments: {require-starting-space: false, min-spaces-from-content: 1}
  document-end: {present: false}
  document-start: {present: false}
  empty-lines: {max: 1, max-start: 1, max-end: 1}
  empty-values: {forbid-in-block-mappings: false}
  hyphens: {max-spaces-after: 3}
  indentation: {spaces: consistent, indent-sequences: whatever, check-multi-line-strings: true}
  key-ordering: {ignored-keys: ['^name$', 'ind', '^meta']}
  line-length: {max: 50, allow-non-breakable-inline-mappings: true}
  new-lines: {type: dos, level: warning}
  octal-values: {forbid-implicit-octal: false}
  quoted-strings: {quote-type: consistent, required: false, extra-required: ['^v\d', '(?i)^true\w'], allow-quoted-quotes: true}
