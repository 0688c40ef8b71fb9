"""Asks the same questions of our library and of native Oxigraph, and compares the times and the answers."""
import collections
import contextlib
import dataclasses
import json
import pathlib
import re
import statistics
import subprocess
import tempfile
import time
from typing import Any, Optional

from engine import Engine, EngineError
from harness import PROGRAM, ROOT, Bench, Command

FOLDER = ROOT / "bench/questions"
HOW_TO_GET_OXIGRAPH = "To get one: micromamba create -p FOLDER -c conda-forge pyoxigraph, and then FOLDER/bin/python."
PREFIXES = {
    "okstra": "http://okstraowl.org/def/2018/okstraowl#",
    "ok": "http://okstraowl.org/def/okstraowl#",
    "o2r": "urn:okstra2rdf:vocab#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "geo": "http://www.opengis.net/ont/geosparql#",
    "geof": "http://www.opengis.net/def/function/geosparql/",
    "uom": "http://www.opengis.net/def/uom/OGC/1.0/",
}
NUMBER_TYPE = re.compile("http://www.w3.org/2001/XMLSchema#(double|float|decimal|integer|int|long|nonNegativeInteger)")
Questions = dict[str, str]
Rows = collections.Counter[frozenset[tuple[str, ...]]]


@dataclasses.dataclass
class Outcome:
    times: list[float] = dataclasses.field(default_factory=list)  # the first does not count
    rows: Rows = dataclasses.field(default_factory=collections.Counter)
    failure: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.times[1:])

    def __str__(self) -> str:
        return self.failure or f"{self.median * 1000:.2f} ms ({self.times[0] * 1000:.0f})"


Outcomes = dict[str, Outcome]


def read_questions(*folders: pathlib.Path) -> Questions:
    """Oxigraph knows no prefixes of its own, so those that a question lacks are added."""
    questions = {}
    for path in (path for folder in folders for path in sorted(folder.glob("*.rq"))):
        text = path.read_text("utf-8")
        lacking = [f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items() if f"PREFIX {name}:" not in text]
        questions[path.stem] = "".join(lacking) + text
    return questions


def comparable(term: dict[str, str]) -> tuple[str, ...]:
    """Oxigraph respells numbers, and the last digits of a sum depend on the order of its terms."""
    if NUMBER_TYPE.fullmatch(term.get("datatype", "")):
        return ("number", f"{float(term['value']):.9g}")
    if term["type"] == "bnode":
        return ("blank",)
    return (term["type"], term["value"], term.get("datatype", ""), term.get("xml:lang", ""))


def rows_of(answer: bytes) -> Rows:
    document: Any = json.loads(answer)
    if "boolean" in document:
        return collections.Counter([frozenset([(str(document["boolean"]),)])])
    bindings = document["results"]["bindings"]
    return collections.Counter(frozenset((name, *comparable(term)) for name, term in row.items()) for row in bindings)


def ask_ours(bench: Bench, data: pathlib.Path, schema: Optional[pathlib.Path], questions: Questions) -> Outcomes:
    outcomes = {}
    with contextlib.closing(Engine(data, schema)) as engine:
        for name, query in questions.items():
            times = []
            try:
                for _ in range(1 + bench.runs):
                    start = time.perf_counter()
                    answer = engine.ask(query, bench.time_limit)
                    times.append(time.perf_counter() - start)
                outcomes[name] = Outcome(times, rows_of(answer))
            except EngineError as error:
                outcomes[name] = Outcome(failure=f"FAILS: {error}")
    return outcomes


def ask_oxigraph(bench: Bench, data: Command, questions: Questions) -> Outcomes:
    """`data` is what `convert` needs to make its triples."""
    if not bench.oxigraph or not questions:
        return {name: Outcome(failure="not asked") for name in questions}
    outcomes = {}
    with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
        files = [f"{folder}/data.nt", f"{folder}/ontology.nt"]
        bench.once([PROGRAM, "convert", "-q", *data, "-o", files[0]])
        bench.once([PROGRAM, "ontology", "-q", bench.schema, "-o", files[1]])
        task = dict(files=files, folder=folder, questions=questions, runs=1 + bench.runs, time_limit=bench.time_limit)
        subprocess.run([bench.oxigraph, ROOT / "bench/oxigraph_peer.py"], input=json.dumps(task).encode(), check=True)
        for name in questions:
            times = json.loads(pathlib.Path(folder, f"{name}.times").read_text())
            if isinstance(times, str):
                outcomes[name] = Outcome(failure=times)
            else:
                outcomes[name] = Outcome(times, rows_of(pathlib.Path(folder, f"{name}.json").read_bytes()))
    return outcomes


def print_table(kind: str, ours: dict[str, Outcomes], theirs: Outcomes) -> None:
    """`ours` has the outcomes from each source of the data."""
    columns = "".join(f" from {source} (first) | times faster |" for source in ours)
    print(f"\n| question on the {kind} | rows | Oxigraph (first) |{columns}\n|---|--:|--:|{'--:|--:|' * len(ours)}")
    factors: dict[str, list[float]] = {source: [] for source in ours}
    reference = next(iter(ours.values()))
    for name, first in reference.items():
        peer = theirs[name]
        agrees = not peer.failure and peer.rows == first.rows
        remark = (
            "" if agrees or peer.failure or first.failure else f", another answer of {sum(peer.rows.values())} rows"
        )
        cells = [name, str(sum(first.rows.values())), f"{peer}{remark}"]
        for source, outcomes in ours.items():
            outcome = outcomes[name]
            if outcome.failure or first.failure:
                cells += [str(outcome), ""]
            elif outcome.rows != first.rows:
                cells += [f"FAILS: another answer of {sum(outcome.rows.values())} rows", ""]
            elif agrees:
                factors[source].append(peer.median / outcome.median)
                cells += [str(outcome), f"{factors[source][-1]:.2f}"]
            else:
                cells += [str(outcome), ""]
        print(f"| {' | '.join(cells)} |")
    least = [f"| {min(found):.2f}" if found else "|" for found in factors.values()]
    means = [
        f"| {statistics.geometric_mean(found):.2f}, of {len(found)}" if found else "|" for found in factors.values()
    ]
    print(f"| least; goal 1 | | | {' | '.join(least)} |")
    print(f"| geometric mean; goal 5 | | | {' | '.join(means)} |", flush=True)


def compare(bench: Bench, kind: str, questions: Questions) -> None:
    data: Command = [bench.dataset(kind), "-s", bench.schema]
    with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
        store = pathlib.Path(folder, "questions.o2r")
        bench.once([PROGRAM, "load", "-q", *data, "--with-ontology", "--store", store])
        ours = {
            "files": ask_ours(bench, bench.dataset(kind), bench.schema, questions),
            "the store": ask_ours(bench, store, None, questions),
        }
    spatial = {name: query for name, query in questions.items() if re.search(r"geof:\w", query)}
    plain = {name: query for name, query in questions.items() if name not in spatial}
    theirs = ask_oxigraph(bench, data, plain) | ask_oxigraph(bench, [*data, "--crs", "CRS84"], spatial)
    print_table(kind, ours, theirs)
