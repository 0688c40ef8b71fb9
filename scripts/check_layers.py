#!/usr/bin/env python3
"""Fails on an include that points up or sideways, and on a system header outside io/. See docs/architecture.md."""
import pathlib
import re
import sys
from typing import Iterator, Optional

ROWS = [
    ["base"],
    ["io"],
    ["xml", "http"],
    ["model", "rdf", "geometry"],
    ["object", "options", "sssom", "graph"],
    ["schema", "readers", "sparql"],
    ["export", "derive", "migrate", "validate"],
    ["pipeline"],
    ["load", "query", "link", "align", "catalogue"],
    ["serve"],
    ["cli"],
]
ROW_OF = {folder: row for row, folders in enumerate(ROWS) for folder in folders}
# Each of their subfolders is one format, which may use only itself and what the formats share.
FORMAT_FOLDERS = {"schema", "readers"}
SYSTEM_HEADER = re.compile(r"(sys|arpa|net|netinet|linux)/.*|(unistd|fcntl|poll|signal|dirent|ftw|netdb|dlfcn)\.h")


def format_of(parts: tuple[str, ...]) -> Optional[str]:
    is_shared = len(parts) < 3 or parts[1] == "common"
    return parts[1] if parts[0] in FORMAT_FOLDERS and not is_shared else None


def fault_of_include(file: tuple[str, ...], header: tuple[str, ...]) -> Optional[str]:
    if len(header) == 1 and header[0].endswith(".inc"):
        return None
    if header[0] not in ROW_OF or ".." in header:
        return "name the header by its path from src/"
    if header[0] == file[0]:
        return None if format_of(header) in (None, format_of(file)) else "it points sideways, to another format"
    if file[0] == "cli":
        return "the program uses only the public headers"
    if ROW_OF[header[0]] == ROW_OF[file[0]]:
        return "it points sideways"
    return "it points up" if ROW_OF[header[0]] > ROW_OF[file[0]] else None


def faults(source: pathlib.Path) -> Iterator[str]:
    for path in sorted(source.rglob("*.[ch]")):
        file = path.relative_to(source).parts
        if file[0] not in ROW_OF:
            yield f"{path}: error: its folder is in no layer"
            continue
        for number, line in enumerate(path.read_text().splitlines(), 1):
            include = re.match(r'\s*#\s*include\s*(["<])([^">]+)', line)
            if not include:
                continue
            quote, header = include.groups()
            parts = tuple(header.split("/"))
            fault = None
            if quote == '"' or parts[0] in ROW_OF:
                fault = fault_of_include(file, parts)
            elif SYSTEM_HEADER.fullmatch(header) and file[0] not in ("io", "cli"):
                fault = "system calls belong in io/"
            if fault:
                yield f"{path}:{number}: error: {header}: {fault}"


def main() -> int:
    source = pathlib.Path(sys.argv[1]) if len(sys.argv) > 1 else pathlib.Path(__file__).resolve().parents[1] / "src"
    found = list(faults(source))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
