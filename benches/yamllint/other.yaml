rules:
  braces: {forbid: true}
  brackets: {forbid: non-empty}
  empty-values: {forbid-in-flow-mappings: false, forbid-in-block-sequences: false}
  indentation: {spaces: 4, indent-sequences: consistent}
  new-lines: {type: unix}
  octal-values: {forbid-explicit-octal: false}
  quoted-strings: {quote-type: double, required: true, allow-quoted-quotes: true}
  truthy: {allowed-values: ['True', 'False', 'on'], check-keys: true}
