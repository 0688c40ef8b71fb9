"""Converting, against merely reading the XML."""
from harness import PROGRAM, Bench


def run(bench: Bench) -> None:
    for kind in ("network", "survey"):
        data = bench.dataset(kind)
        peer = bench.measure(["xmllint", "--stream", "--noout", data])
        for syntax in ("ntriples", "turtle"):
            ours = bench.measure([PROGRAM, "convert", "-q", data, "-s", bench.schema, "-f", syntax])
            bench.report(f"{kind} to {syntax}", ours, "xmllint --stream", peer, "at most 1.0")
