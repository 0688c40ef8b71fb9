"""A network of 14 million triples, from XML to a Virtuoso that answers queries, against converting alone."""
import contextlib
import os

from bench_load import stores
from harness import PROGRAM, Bench


def run(bench: Bench) -> None:
    data = bench.dataset("network", round(bench.size * 3.65))
    peer = bench.once([PROGRAM, "convert", "-q", data, "-s", bench.schema])
    os.environ.update(stores.Virtuoso.environment, VIRTUOSO_BUFFERS="400000")
    with contextlib.closing(stores.ScriptVirtuoso()) as store:
        flags = ["--graph", "urn:bench", "--store", store.store_url]
        ours = bench.once([PROGRAM, "load", "-q", data, "-s", bench.schema, *flags])
        bench.report(f"{store.count('urn:bench')} triples into Virtuoso", ours, "convert", peer, "")
