# shellcheck shell=bash
# A scratch folder, and a trial of an installed semi-ls in it.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/project"
printf 'a: 1\n' >"$scratch/project/good.yaml"
printf 'a: 1\na: 2\n' >"$scratch/project/bad.yaml"

# The command passes good.yaml, and fails bad.yaml for the right reason.
expect_checks() (
    cd "$scratch/project" || exit
    "$@" good.yaml
    status=0
    report=$("$@" bad.yaml 2>&1) || status=$?
    if [[ $status != 1 || $report != *duplicate-key* ]]; then
        printf 'expected a duplicate key and status 1, got status %s:\n%s\n' "$status" "$report"
        exit 1
    fi
)

# The program checks files, and answers an editor.
expect_works() {
    local request='{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}' reply
    expect_checks "$1" --check
    reply=$(printf 'Content-Length: %d\r\n\r\n%s' "${#request}" "$request" | SEMI_LS_LOG=off "$1" --stdio)
    if [[ $reply != *documentSymbolProvider* ]]; then
        printf 'expected the reply to initialize, got:\n%s\n' "$reply"
        exit 1
    fi
}
