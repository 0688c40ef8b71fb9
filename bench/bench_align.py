"""Aligning okstraOWL with the whole OTL 2.2, against merely parsing the OTL. Without those, the examples stand in."""
import zipfile

from harness import PROGRAM, ROOT, Bench


def align_published(bench: Bench) -> None:
    container = bench.shared / "data/dutch/coins/voorbeeldcontainer-6.ccr"
    otl = bench.folder / "otl.ttl"
    with zipfile.ZipFile(container) as archive:
        otl.write_bytes(archive.read(next(name for name in archive.namelist() if "otl22" in name)))
    for name, source in (
        ("okstraOWL 2017", bench.shared / "data/okstra/okstraowl-2017.ttl"),
        ("2.018.2", bench.schema),
    ):
        peer, ours = bench.measure(
            ["rapper", "-q", "-c", "-i", "turtle", otl], [PROGRAM, "align", "-q", source, container, "-f", "sssom"]
        )
        bench.report(f"align {name} with the OTL", ours, "rapper -c", peer, "under 30 s and 1 GB")


def run(bench: Bench) -> None:
    if bench.has_corpus:
        align_published(bench)
        return
    ontology = bench.folder / "example.ttl"
    bench.once([PROGRAM, "ontology", "-q", ROOT / "examples/schema", "--force", "-o", ontology])
    peer, ours = bench.measure(
        ["rapper", "-q", "-c", "-i", "turtle", ontology],
        [PROGRAM, "align", "-q", bench.schema, ontology, "-f", "sssom"],
    )
    bench.report("align the two small schemas", ours, "rapper -c", peer, "none")
