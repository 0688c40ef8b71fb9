#!/usr/bin/env python3
"""Prints each benchmark's time as a ratio to a peer that is measured in the same run, and its peak memory."""
import argparse
import importlib
import pathlib
import subprocess
import tempfile

from harness import ROOT, Bench


def main() -> None:
    names = sorted(path.stem.removeprefix("bench_") for path in (ROOT / "bench").glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(names)}; default all")
    parser.add_argument(
        "--shared",
        type=pathlib.Path,
        default=ROOT.parent / "shared",
        help="the folder with data/ and tools/make-dataset.py",
    )
    parser.add_argument("--size", type=int, default=100000, help="objects in the generated data sets")
    parser.add_argument("--runs", type=int, default=5, help="the best of this many runs counts")
    parser.add_argument("--keep", type=pathlib.Path, help="keep generated files in this folder, and reuse them")
    arguments = parser.parse_args()
    if not (arguments.shared / "tools/make-dataset.py").exists():
        parser.error(f"{arguments.shared} has no tools/make-dataset.py; name the folder with --shared")
    if set(arguments.names) - set(names):
        parser.error(f"choose from: {', '.join(names)}")
    subprocess.run([ROOT / "scripts/install-packages", "test", "bench"], check=True)
    subprocess.run([ROOT / "scripts/build"], check=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.keep or pathlib.Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.shared.resolve(), folder.resolve(), arguments.size, arguments.runs)
        bench.print_header()
        for name in arguments.names or names:
            importlib.import_module(f"bench_{name}").run(bench)


if __name__ == "__main__":
    main()
