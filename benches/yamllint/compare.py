"""Compares the problems of yamllint and of `semi-ls --as yamllint`. `.ci/yamllint` runs it."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

CONFIGS = {name: ["-d", name] for name in ("default", "relaxed")} | {
    path.stem: ["-c", str(path)]
    for path in sorted(Path(__file__).resolve().parent.glob("*.yaml"))
}
# A key in one of yamllint's messages may hold a line break.
LINE = re.compile(
    r"^(.*?):(\d+):(\d+): \[(\w+)\] (?s:.*?) \(([a-z-]+)\)$", re.MULTILINE
)
ACTION = re.compile(rb"\{[{%#]|<%|\$\{")
MIN_AGREEMENT = 0.999
MAX_SHOWN = 20


class Problem(NamedTuple):
    path: str
    line: int
    column: int
    level: str
    rule: str


def lint(command: list[str], files: list[str]) -> Counter[Problem]:
    run = subprocess.run(
        [*command, "-f", "parsable", *files], capture_output=True, text=True
    )
    if run.stderr or run.returncode not in (0, 1):
        sys.exit(f"{command[0]} failed: {run.stderr}")
    matches = LINE.finditer(run.stdout)
    return Counter(Problem(m[1], int(m[2]), int(m[3]), m[4], m[5]) for m in matches)


def agreement(
    theirs: Counter[Problem], ours: Counter[Problem], files: set[str]
) -> tuple[int, int]:
    """How many problems in `files` both report, and how many either does."""
    both, either = (
        (p for p in found.elements() if p.path in files)
        for found in (theirs & ours, theirs | ours)
    )
    return len(list(both)), len(list(either))


def show(name: str, same: int, total: int) -> None:
    print(f"{name}: {same} of {total} problems agree ({same / max(total, 1):.3%})")


def compare(
    name: str, theirs: Counter[Problem], ours: Counter[Problem], files: set[str]
) -> tuple[int, int]:
    same, total = agreement(theirs, ours, files)
    show(name, same, total)
    differing = (theirs - ours) + (ours - theirs)
    for p in sorted(p for p in differing if p.path in files)[:MAX_SHOWN]:
        side = "ours" if ours[p] > theirs[p] else "theirs"
        print(f"  only {side}: {p.path}:{p.line}:{p.column} {p.level} {p.rule}")
    return same, total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", required=True)
    parser.add_argument("--max-bytes", type=int, default=sys.maxsize)
    parser.add_argument(
        "--suite", type=Path, help="the cases of the YAML test suite, as JSON"
    )
    parser.add_argument("folders", nargs="*", type=Path)
    args = parser.parse_args()
    ours = [os.environ["SEMI_LS_BIN"], "--as", "yamllint"]

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(
        os.cpu_count()
    ) as pool:
        for case in json.loads(args.suite.read_bytes()) if args.suite else []:
            Path(scratch, case["id"].replace("/", "-") + ".yaml").write_bytes(
                case["yaml"].encode()
            )
        found = (
            path
            for top in [*args.folders, Path(scratch)]
            for path in top.rglob("*.y*ml")
        )
        files = [
            str(p) for p in found if p.is_file() and p.stat().st_size <= args.max_bytes
        ]

        def run(
            name: str, files: list[str]
        ) -> tuple[Counter[Problem], Counter[Problem]]:
            return lint([args.peer, *CONFIGS[name]], files), lint(
                [*ours, *CONFIGS[name]], files
            )

        # Only files that both can parse decide. yamllint crashes on some of the others.
        first = run("default", files)
        broken = {p.path for p in first[0] + first[1] if p.rule == "syntax"}
        templates = {path for path in broken if ACTION.search(Path(path).read_bytes())}
        sound = set(files) - broken
        print(
            f"{len(sound)} files parse, beside {len(templates)} templates and {len(broken - templates)} others"
        )
        show("default, with those others", *agreement(*first, set(files) - templates))
        results = [
            first,
            *pool.map(lambda name: run(name, sorted(sound)), list(CONFIGS)[1:]),
        ]
        counts = [
            compare(name, *result, sound)
            for name, result in zip(CONFIGS, results, strict=True)
        ]
    sys.exit(any(same < MIN_AGREEMENT * total for same, total in counts))


if __name__ == "__main__":
    main()
