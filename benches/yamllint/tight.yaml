# With loose.yaml and other.yaml, this sets every option of every rule.
rules:
  anchors: {forbid-undeclared-aliases: true, forbid-duplicated-anchors: true, forbid-unused-anchors: true}
  braces: {forbid: non-empty, min-spaces-inside-empty: 1, max-spaces-inside-empty: 2}
  brackets: {forbid: true, level: warning}
  colons: {max-spaces-before: 0, max-spaces-after: 1}
  commas: {max-spaces-before: 0, min-spaces-after: 1, max-spaces-after: 1}
  comments: {require-starting-space: true, ignore-shebangs: false, min-spaces-from-content: 3}
  comments-indentation: enable
  document-end: {present: true}
  document-start: {present: true}
  empty-lines: {max: 0, max-start: 0, max-end: 0}
  empty-values: {forbid-in-block-mappings: true, forbid-in-flow-mappings: true, forbid-in-block-sequences: true}
  float-values: {forbid-inf: true, forbid-nan: true, forbid-scientific-notation: true, require-numeral-before-decimal: true}
  hyphens: {max-spaces-after: 1}
  indentation: {spaces: 2, indent-sequences: false, check-multi-line-strings: true}
  key-duplicates: {forbid-duplicated-merge-keys: true}
  key-ordering: enable
  line-length: {max: 60, allow-non-breakable-words: false}
  new-line-at-end-of-file: enable
  new-lines: {type: platform}
  octal-values: {forbid-implicit-octal: true, forbid-explicit-octal: true}
  quoted-strings:
    quote-type: single
    required: only-when-needed
    extra-required: ['^http']
    extra-allowed: ['\.\d+$', '^\$']
    check-keys: true
  trailing-spaces: enable
  truthy: {allowed-values: ['yes', 'no'], check-keys: false}
