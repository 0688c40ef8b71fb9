#!/usr/bin/env python3
"""Prints each benchmark's time as a ratio to a peer that is measured in the same run, and its peak memory."""
import argparse
import importlib
import os
import pathlib
import subprocess
import tempfile

from harness import ROOT, Bench
from questions import HOW_TO_GET_OXIGRAPH


def main() -> None:
    names = sorted(path.stem.removeprefix("bench_") for path in (ROOT / "bench").glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(names)}; default all")
    parser.add_argument(
        "--shared",
        type=pathlib.Path,
        default=ROOT.parent / "shared",
        help="a folder with real schemas in data/ and more questions in questions/; both are optional",
    )
    parser.add_argument("--size", type=int, default=100000, help="objects in the generated data sets")
    parser.add_argument("--runs", type=int, default=5, help="of each case")
    parser.add_argument("--keep", type=pathlib.Path, help="keep generated files in this folder, and reuse them")
    parser.add_argument(
        "--oxigraph",
        type=pathlib.Path,
        metavar="PYTHON",
        default=os.environ.get("OXIGRAPH_PYTHON"),
        help=f"a Python that has pyoxigraph; default $OXIGRAPH_PYTHON. {HOW_TO_GET_OXIGRAPH}",
    )
    parser.add_argument("--time-limit", type=int, default=60, metavar="SECONDS", help="of one question")
    parser.add_argument("--no-build", action="store_true", help="install nothing, and take the program as it is")
    arguments = parser.parse_args()
    if set(arguments.names) - set(names):
        parser.error(f"choose from: {', '.join(names)}")
    if not arguments.no_build:
        subprocess.run([ROOT / "scripts/install-packages", "test", "bench"], check=True)
        subprocess.run([ROOT / "scripts/build"], check=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.keep or pathlib.Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(
            arguments.shared.resolve(),
            folder.resolve(),
            arguments.size,
            arguments.runs,
            arguments.oxigraph,
            arguments.time_limit,
        )
        if not bench.has_corpus:
            print(f"{bench.shared} has no OKSTRA schema, so the small one in bench/schema/ stands in.")
        for name in arguments.names or names:
            print(f"\n{name}\n")
            bench.print_header()
            importlib.import_module(f"bench_{name}").run(bench)


if __name__ == "__main__":
    main()
