"""Files of over 1 GB: memory, from a pipe too, and time against a tenth of the input."""
from harness import PROGRAM, Bench, Command


def run(bench: Bench) -> None:
    convert: Command = [PROGRAM, "convert", "-q", "-s", bench.schema, "-f", "ntriples"]
    for kind, factor in (("network", 3.65), ("survey", 4.1)):
        size = round(bench.size * factor)
        large = bench.dataset(kind, size)
        case = f"{kind} of {large.stat().st_size / 1e9:.2f} GB"
        tenth, whole = bench.measure([*convert, bench.dataset(kind, size // 10)], [*convert, large])
        bench.report(case, whole, "a tenth of it", tenth, "at most 11; 100 MB")
        piped = bench.once(["sh", "-c", 'cat "$0" | "$@" -', large, *convert])
        bench.report(f"{case} from a pipe", piped, "a tenth of it", tenth, "100 MB")
