"""Validating, against libxml2's streaming XSD validation, which checks neither references nor geometries."""
from harness import PROGRAM, Bench


def run(bench: Bench) -> None:
    for kind in ("network", "survey"):
        data = bench.dataset(kind)
        peer, ours = bench.measure(
            ["xmllint", "--stream", "--noout", "--nonet", "--schema", bench.schema, data],
            [PROGRAM, "validate", "-q", data, "-s", bench.schema],
        )
        bench.report(f"validate {kind}", ours, "xmllint --stream --schema", peer, "none")
