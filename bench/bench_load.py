"""Converting and loading, against curl and Virtuoso's bulk loader with ready files. Each run gets a new store."""
import contextlib
import importlib
import os
import pathlib
import shutil
import sys
from typing import Any, Callable

from harness import PROGRAM, ROOT, Bench, Command, Result

sys.path.append(str(ROOT / "tests"))
stores = importlib.import_module("support.stores")
faulty = importlib.import_module("support.faulty")
Peer = Callable[[Any, list[tuple[str, str]]], Command]


def record_batches(bench: Bench, store: Any, load: Command) -> list[tuple[str, str]]:
    """The path of each request, and the file with its body."""
    with contextlib.closing(faulty.Faulty(store)) as recorder:
        recorder.choose = lambda request: faulty.answer(201)
        bench.once([*load, "--store", recorder.store_url, "--no-check"])
    batches = []
    for number, request in enumerate(recorder.requests):
        file = bench.folder / f"batch-{number}.ttl"
        file.write_bytes(request.body)
        batches.append((request.path, str(file)))
    return batches


def curl(store: Any, batches: list[tuple[str, str]]) -> Command:
    login = ["--digest", "-u", "dba:dba"] if isinstance(store, stores.Virtuoso) else []
    words = []
    for path, file in batches:
        words += ["--next", "-fsS", *login, "-H", "Content-Type: text/turtle", "--data-binary", f"@{file}"]
        words.append(store.url + path)
    return ["curl", *words[1:]]


def bulk_loader(store: Any, batches: list[tuple[str, str]]) -> Command:
    """Virtuoso reads only from its own folder."""
    folder = pathlib.Path(store.folder.name, "bulk")
    folder.mkdir()
    for _, file in batches:
        shutil.copy(file, folder)
    statements = "ld_dir('./bulk', '*.ttl', 'urn:bench'); rdf_loader_run();"
    return ["isql-vt", f"127.0.0.1:{store.sql_port}", "dba", "dba", f"EXEC={statements}"]


def compare(bench: Bench, kind: Any, peers: list[tuple[str, Peer, str]]) -> None:
    """Each peer comes with its name and our goal."""
    data = bench.dataset("network", max(bench.size // 10, 1))
    load: Command = [PROGRAM, "load", "-q", data, "-s", bench.schema, "--graph", "urn:bench"]
    os.environ.update(kind.environment)
    sizes = set()

    def measure(command: Callable[[Any], Command]) -> Result:
        with contextlib.closing(kind()) as store:
            result = bench.once(command(store))
            sizes.add(store.count("urn:bench"))
            return result

    def measure_peer(peer: Peer) -> Result:
        return measure(lambda store: peer(store, record_batches(bench, store, load)))

    rounds = []
    for _ in range(bench.runs):
        ours = measure(lambda store: [*load, "--store", store.store_url])
        rounds.append([ours, *(measure_peer(peer) for _, peer, _ in peers)])
    if len(sizes) != 1:
        raise RuntimeError(f"the graphs differ in size: {sizes}")
    best, *others = (min(results) for results in zip(*rounds))
    for (name, _, goal), other in zip(peers, others):
        bench.report(f"{min(sizes)} triples into {kind.__name__}", best, name, other, goal)


def run(bench: Bench) -> None:
    compare(bench, stores.Oxigraph, [("curl", curl, "at most 1.2")])
    compare(bench, stores.Virtuoso, [("curl", curl, "at most 1.2"), ("bulk loader", bulk_loader, "at most 1.5")])
