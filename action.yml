name: semi-ls
description: Checks YAML, JSON and Kubernetes manifests, and annotates the findings.
branding:
  icon: check-square
  color: blue

inputs:
  args:
    description: The arguments, which may have quotes. If empty, semi-ls is only put on the PATH.
    default: --check --format github
  working-directory:
    description: Where to run it.
    default: .

runs:
  using: composite
  steps:
    - run: '"$GITHUB_ACTION_PATH/.ci/action"'
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ARGS: ${{ inputs.args }}
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
