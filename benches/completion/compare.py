"""Scores semi-ls and a peer at each place of places.yaml. Run it through .ci/completion.

Each server's completion with the wanted label is applied as an editor would. A point each goes to
offering it, to a text that still parses and has the wanted path, and to each further path that the
place lists as helpful. With --verbose, the texts are printed too.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from server import Server

HERE = Path(__file__).parent
OURS = os.environ["SEMI_LS_BIN"]
WORKFLOW = Path(
    os.environ["SEMI_LS_DATA"], "suites/schemas/schemas/json/github-workflow.json"
)
COMMANDS = {
    "ours": [OURS],
    "yaml": ["yaml-language-server", "--stdio"],
    "json": ["vscode-json-language-server", "--stdio"],
}
MISSING = object()


def load(text: str, language: str) -> Any:
    command = [OURS, "--dump", "json", "--language", language, "-"]
    result = subprocess.run(
        command, input=text, capture_output=True, text=True, check=False
    )
    return (
        json.loads(result.stdout.split("\n")[0] or "null")
        if result.returncode == 0
        else MISSING
    )


def has(value: Any, wanted: str) -> bool:
    """`wanted` is a path such as `a.0.b`, and may end with `=` and the value there."""
    path, _, expected = wanted.partition("=")
    for step in path.split("."):
        if isinstance(value, list) and step.isdigit() and int(step) < len(value):
            value = value[int(step)]
        else:
            value = value.get(step, MISSING) if isinstance(value, dict) else MISSING
    shown = value if isinstance(value, str) or value is MISSING else json.dumps(value)
    return value is not MISSING and expected in ("", shown)


def apply(item: Any, lines: list[str], line: int, column: int) -> str:
    cursor = {"line": line, "character": column}
    word_start = {
        "line": line,
        "character": len(re.sub(r"[\w-]*$", "", lines[line][:column])),
    }
    plain = {
        "range": {"start": word_start, "end": cursor},
        "newText": item.get("insertText"),
    }
    edit = dict(item.get("textEdit") or plain)
    if item.get("insertTextFormat") == 2:
        text = re.sub(r"\$\{\d+\|([^,|]*)[^}]*\}", r"\1", edit["newText"])
        text = re.sub(r"(?<!\\)\$(?:\d+|\{\d+(?::((?:\\.|[^}])*))?\})", r"\1", text)
        margin = lines[line][
            : min(column, len(lines[line]) - len(lines[line].lstrip()))
        ]
        edit["newText"] = re.sub(r"\\([$}\\])", r"\1", text).replace(
            "\n", "\n" + margin
        )

    def offset(at: Any) -> int:
        return sum(len(text) + 1 for text in lines[: at["line"]]) + int(at["character"])

    text = "\n".join(lines)
    edits = [edit, *item.get("additionalTextEdits", [])]
    for edit in sorted(edits, key=lambda edit: -offset(edit["range"]["start"])):
        start, end = (offset(edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


def best(server: Server, uri: str, marked: str, place: Any) -> tuple[int, str]:
    """The score and the text of the best completion that has the place's label."""
    before = marked.split("$0")[0].split("\n")
    text, line, column = marked.replace("$0", ""), len(before) - 1, len(before[-1])
    results = [(0, "")]
    for item in server.complete(uri, text, line, column):
        if re.fullmatch(place["label"], item["label"].strip('"')):
            after = apply(item, text.split("\n"), line, column)
            value = load(after, uri.rsplit(".")[-1])
            # The JSON server leaves some values for the user to type, which is no fault.
            if value is MISSING:
                value = load(
                    re.sub(r": (?=[,}\n])", ": null", after), uri.rsplit(".")[-1]
                )
            wanted, *helpful = place["gives"].split()
            points = (
                1 + sum(has(value, path) for path in helpful)
                if has(value, wanted)
                else 0
            )
            results.append((1 + points, after))
    return max(results, key=lambda result: result[0])


def compare(folder: Path, servers: dict[str, Server]) -> Counter[str]:
    shutil.copy(WORKFLOW, folder / "workflow.json")
    data = load((HERE / "places.yaml").read_text(), "yaml")
    (folder / "app.json").write_text(json.dumps(data["schema"]))
    tally: Counter[str] = Counter()
    for name, places in data["places"].items():
        schema, language = name.split(".")
        for number, place in enumerate(places):
            marked = f"# yaml-language-server: $schema=./{schema}.json\n{place['text']}"
            if language == "json":
                marked = f'{{\n  "$schema": "./{schema}.json",\n  {place["text"]}\n}}'
            uri = (folder / f"{number}-{name}").as_uri()
            ours, theirs = (
                best(servers[who], uri, marked, place) for who in ("ours", language)
            )
            verdict = (
                "equal"
                if ours[0] == theirs[0]
                else "better"
                if ours > theirs
                else "worse"
            )
            tally["worse" if ours[0] < 2 else verdict] += 1
            if verdict != "equal" or ours[0] < 2 or "--verbose" in sys.argv:
                print(f"{verdict:7}{ours[0]}:{theirs[0]}  {name}  {place['text']!r}")
            if "--verbose" in sys.argv:
                print(f"   ours {ours[1]!r}\n theirs {theirs[1]!r}")
    return tally


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        servers = {
            who: Server(command, Path(name).as_uri())
            for who, command in COMMANDS.items()
        }
        try:
            tally = compare(Path(name), servers)
        finally:
            for server in servers.values():
                server.process.kill()
    counts = ", ".join(
        f"{tally[verdict]} {verdict}" for verdict in ("better", "equal", "worse")
    )
    print(f"{tally.total()} places: {counts}")
    return int(tally["worse"] > 0)


if __name__ == "__main__":
    sys.exit(main())
