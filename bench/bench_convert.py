"""Converting, against merely reading the XML."""
from harness import PROGRAM, Bench


def run(bench: Bench) -> None:
    for kind in ("network", "survey"):
        data = bench.dataset(kind)
        peer = bench.measure(["xmllint", "--stream", "--noout", data])
        for syntax in ("ntriples", "turtle"):
            ours = bench.measure([PROGRAM, "convert", "-q", data, "-s", bench.schema, "-f", syntax])
            bench.report(f"{kind} to {syntax}", ours, "xmllint --stream", peer, "at most 1.0")
    empty = bench.folder / "empty.xml"
    empty.write_text('<FeatureCollection xmlns="http://www.opengis.net/gml/3.2"/>')
    start = min(bench.measure([PROGRAM, "convert", "-q", empty]) for _ in range(5))
    loaded = min(bench.measure([PROGRAM, "convert", "-q", empty, "-s", bench.schema]) for _ in range(5))
    bench.report("starting, and loading the XSD", loaded, "starting alone", start, "0.1 s more at most")
