"""Times a native parser through its Python binding, and prints the best time in seconds."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import ryml
import simdjson


def rapidyaml_timer(text: bytes) -> Callable[[], float]:
    tree = ryml.Tree()

    def once() -> float:
        copy = bytearray(text)
        tree.clear()
        tree.clear_arena()
        start = time.perf_counter()
        ryml.parse_in_place(copy, tree)
        return time.perf_counter() - start

    return once


def simdjson_timer(text: bytes) -> Callable[[], float]:
    parser = simdjson.Parser()

    def once() -> float:
        start = time.perf_counter()
        document = parser.parse(text)
        elapsed = time.perf_counter() - start
        del document
        return elapsed

    return once


def main() -> None:
    peer, path, seconds = sys.argv[1:]
    timer = {"rapidyaml": rapidyaml_timer, "simdjson": simdjson_timer}[peer]
    once = timer(Path(path).read_bytes())
    deadline = time.monotonic() + float(seconds)
    best = once()
    while time.monotonic() < deadline:
        best = min(best, once())
    print(best)


if __name__ == "__main__":
    main()
