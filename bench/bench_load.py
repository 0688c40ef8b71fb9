"""Converting and loading, against posting the same batches ready-made with curl. Each run gets a new store."""
import contextlib
import importlib
import os
import sys
from typing import Any, Callable

from harness import PROGRAM, ROOT, Bench, Command, Result

sys.path.append(str(ROOT / "tests"))
stores = importlib.import_module("support.stores")
faulty = importlib.import_module("support.faulty")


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


def compare(bench: Bench, kind: Any) -> None:
    data = bench.dataset("network", max(bench.size // 10, 1))
    load: Command = [PROGRAM, "load", "-q", data, "-s", bench.schema, "--graph", "urn:bench"]
    os.environ.update(kind.environment)
    sizes = set()

    def measure(command: Callable[[Any], Command]) -> Result:
        with contextlib.closing(kind()) as store:
            result = bench.once(command(store))
            sizes.add(store.count("urn:bench"))
            return result

    ours, peer = [], []
    for _ in range(bench.runs):
        ours.append(measure(lambda store: [*load, "--store", store.store_url]))
        peer.append(measure(lambda store: curl(store, record_batches(bench, store, load))))
    if len(sizes) != 1:
        raise RuntimeError(f"the graphs differ in size: {sizes}")
    bench.report(f"{sizes.pop()} triples into {kind.__name__}", min(ours), "curl", min(peer), "at most 1.2")


def run(bench: Bench) -> None:
    compare(bench, stores.Oxigraph)
    compare(bench, stores.Virtuoso)
