"""The commands of bench_query.py at 14 million triples, against the same at 3.9 million."""
import pathlib
import tempfile

from bench_query import cases_of, print_sizes
from harness import Bench

GROWTH = 3.65
# A section of the mesh comes with inventory, so fewer of them make as many triples.
SHARES_OF_SIZE = {"network": 1, "mesh": 0.86}


def run(bench: Bench) -> None:
    peer_name = f"1/{GROWTH} of it"
    for kind, share in SHARES_OF_SIZE.items():
        small, large = (bench.dataset(kind, round(bench.size * share * factor)) for factor in (1, GROWTH))
        with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
            small_store, large_store = pathlib.Path(folder, "small.o2r"), pathlib.Path(folder, "large.o2r")
            for little, much in zip(cases_of(bench, small, small_store), cases_of(bench, large, large_store)):
                peer, ours = bench.medians(little.command, much.command)
                memory = f"memory grew {ours.megabytes / peer.megabytes:.2f} times"
                bench.report(f"{kind}: {much.name}", ours, peer_name, peer, f"at most about {GROWTH}; {memory}")
            print_sizes(f"{kind}: the store's file", large_store, peer_name, small_store, f"about {GROWTH}")
