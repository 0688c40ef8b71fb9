"""Validating, against libxml2's streaming XSD validation, which checks neither references nor geometries."""
from harness import PROGRAM, Bench


def run(bench: Bench) -> None:
    # xmllint needs GML's schemas, which only the corpus has.
    schema = ["--schema", str(bench.schema)] if bench.has_corpus else []
    peer_name = "xmllint --stream --schema" if schema else "xmllint --stream"
    for kind in ("network", "survey"):
        data = bench.dataset(kind)
        peer, ours = bench.measure(
            ["xmllint", "--stream", "--noout", "--nonet", *schema, data],
            [PROGRAM, "validate", "-q", data, "-s", bench.schema],
        )
        bench.report(f"validate {kind}", ours, peer_name, peer, "none")
