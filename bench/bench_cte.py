"""Converting CTE, against converting the same data as XML."""
import pathlib
import re
import subprocess

from cte_twin import Twin
from harness import PROGRAM, Bench, Command, Result


def count_triples(command: Command) -> int:
    log = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True).stderr
    return int(re.findall(r"(\d+) triples", log)[-1])


def twin_of(bench: Bench, xml: pathlib.Path) -> pathlib.Path:
    path = xml.with_suffix(".cte")
    if not path.exists():
        Twin(bench.schema.parent, xml).write(path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return path


def run(bench: Bench) -> None:
    for kind in ("network", "survey"):
        xml = bench.dataset(kind)
        convert: Command = [PROGRAM, "convert", "-s", bench.schema, "-f", "ntriples"]
        files = (twin_of(bench, xml), xml)
        results = [
            Result(result.seconds * 1e6 / count_triples([*convert, data]), result.megabytes)
            for data, result in zip(files, bench.measure(*([*convert, "-q", data] for data in files)))
        ]
        bench.report(f"{kind} from CTE, per million triples", results[0], "from XML", results[1], "at most 2.0")
