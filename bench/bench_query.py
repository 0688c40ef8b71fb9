"""Answering from files and from the embedded store, against converting the files and against Oxigraph."""
import pathlib
import tempfile
from typing import NamedTuple

import questions
from generate_mesh import junction_name, mesh_side
from harness import PROGRAM, ROOT, Bench, Command


class Case(NamedTuple):
    name: str
    command: Command
    goal: str  # as a ratio to the conversion


def cases_of(bench: Bench, data: pathlib.Path, store: pathlib.Path) -> list[Case]:
    """The last one needs the store that the one before it makes."""

    def query(name: str, *source: str) -> Command:
        return [PROGRAM, "query", "-q", "-f", "tsv", questions.FOLDER / f"{name}.rq", *source]

    files = [str(data), "-s", str(bench.schema)]
    anew: Command = ["sh", "-c", 'rm -f "$0" "$0"-* && exec "$@"', store]
    return [
        Case("from XML to the first answer", query("network/class-totals", *files), "at most 3; 500 MB"),
        Case("all nodes within 50 m of all sections", query("all-junctions-near-all-sections", *files), "at most 6"),
        Case("loading the store", [*anew, PROGRAM, "load", "-q", *files, "--store", store], "at most 5"),
        Case("a look-up in the store, with start-up", query("network/one-section", str(store)), "at most 0.2"),
    ]


def print_sizes(case: str, ours: pathlib.Path, peer_name: str, peer: pathlib.Path, goal: str) -> None:
    size, peer_size = (path.stat().st_size / 1e6 for path in (ours, peer))
    print(f"| {case} | {size:.0f} MB | | {peer_name} | {peer_size:.0f} MB | {size / peer_size:.2f} | {goal} |")


def against_converting(bench: Bench) -> None:
    data = bench.dataset("network")
    with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
        store = pathlib.Path(folder, "roads.o2r")
        cases = cases_of(bench, data, store)
        convert: Command = [PROGRAM, "convert", "-q", data, "-s", bench.schema]
        peer, *results = bench.medians(convert, *(case.command for case in cases))
        for case, ours in zip(cases, results):
            bench.report(case.name, ours, "convert", peer, case.goal)
        print_sizes("the store's file", store, "the XML", data, "at most 1")


def route_across_mesh(bench: Bench) -> str:
    """The ready query, between two opposite corners."""
    query = (ROOT / "queries/shortest-route.rq").read_text("utf-8")
    side = mesh_side(bench.size)
    for written, junction in (("4011001", 0), ("4011005", side**2 - 1)):
        sheet, serial = junction_name(junction, side)
        query = query.replace(written, f"{sheet}{serial:03}")
    return query


def run(bench: Bench) -> None:
    against_converting(bench)
    if not bench.oxigraph:
        print(f"\nOxigraph is left out: --oxigraph names no Python that has it. {questions.HOW_TO_GET_OXIGRAPH}")
    network = questions.read_questions(bench.shared / "questions", questions.FOLDER / "network")
    questions.compare(bench, "network", network)
    mesh = questions.read_questions(questions.FOLDER / "mesh")
    questions.compare(bench, "mesh", {**mesh, "shortest-route": route_across_mesh(bench)})
