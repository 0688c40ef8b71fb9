"""Converting, against merely reading the XML."""
import pathlib

from harness import PROGRAM, Bench, Command


def against_xmllint(bench: Bench, case: str, data: pathlib.Path, flags: Command, goal: str) -> None:
    syntaxes = ("ntriples", "turtle")
    commands: list[Command] = [[PROGRAM, "convert", "-q", data, *flags, "-f", syntax] for syntax in syntaxes]
    peer, *results = bench.measure(["xmllint", "--stream", "--noout", data], *commands)
    for syntax, ours in zip(syntaxes, results):
        bench.report(f"{case} to {syntax}", ours, "xmllint --stream", peer, goal)


def run(bench: Bench) -> None:
    for kind in ("network", "survey"):
        against_xmllint(bench, kind, bench.dataset(kind), ["-s", bench.schema], "at most 1.0")
    empty = bench.folder / "empty.xml"
    empty.write_text('<FeatureCollection xmlns="http://www.opengis.net/gml/3.2"/>')
    convert: Command = [PROGRAM, "convert", "-q", empty]
    start, loaded = bench.measure(convert, [*convert, "-s", bench.schema])
    bench.report("starting, and loading the XSD", loaded, "starting alone", start, "0.1 s more at most")
