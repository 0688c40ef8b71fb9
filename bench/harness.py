"""Timing commands, and the generated data sets."""
import dataclasses
import os
import pathlib
import statistics
import subprocess
import time
from typing import Optional, Sequence, Union

from generate import generate

ROOT = pathlib.Path(__file__).resolve().parents[1]
PROGRAM = ROOT / os.environ.get("BUILD_DIR", "build") / "okstra2rdf"
OKSTRA_SCHEMA = "data/okstra/xsd/2.018.2/okstra.xsd"
Command = Sequence[Union[str, pathlib.Path]]


@dataclasses.dataclass(frozen=True, order=True)
class Result:
    seconds: float
    megabytes: float = 0


@dataclasses.dataclass
class Bench:
    shared: pathlib.Path
    folder: pathlib.Path
    size: int
    runs: int
    oxigraph: Optional[pathlib.Path] = None  # a Python that has pyoxigraph
    time_limit: int = 60  # seconds, of one question

    @property
    def has_corpus(self) -> bool:
        return (self.shared / OKSTRA_SCHEMA).exists()

    @property
    def schema(self) -> pathlib.Path:
        return self.shared / OKSTRA_SCHEMA if self.has_corpus else ROOT / "bench/schema/generated.xsd"

    def dataset(self, kind: str, size: int = 0) -> pathlib.Path:
        """One of generate.py's kinds, of the run's size unless another is given."""
        path = self.folder / f"{kind}-{size or self.size}.xml"
        if not path.exists():
            with open(path.with_suffix(".part"), "w", encoding="utf-8") as output:
                generate(output, kind, size or self.size)
            path.with_suffix(".part").rename(path)
        return path

    def once(self, command: Command) -> Result:
        """Standard output is discarded. GNU time gives the peak, which for a child of ours would include our own."""
        peak = self.folder / "peak"
        start = time.perf_counter()
        subprocess.run(["time", "-f", "%M", "-o", peak, *command], stdout=subprocess.DEVNULL, check=True)
        return Result(time.perf_counter() - start, int(peak.read_text()) * 1024 / 1e6)

    def take_turns(self, commands: Sequence[Command]) -> list[tuple[Result, ...]]:
        """All runs of each. They take turns, so that a slow spell of the machine hits them all."""
        return list(zip(*([self.once(command) for command in commands] for _ in range(self.runs))))

    def measure(self, *commands: Command) -> list[Result]:
        """The best run of each."""
        return [min(runs) for runs in self.take_turns(commands)]

    def medians(self, *commands: Command) -> list[Result]:
        return [
            Result(statistics.median(run.seconds for run in runs), statistics.median(run.megabytes for run in runs))
            for runs in self.take_turns(commands)
        ]

    def print_header(self) -> None:
        print("| case | time | peak memory | peer | peer's time | ratio | goal |\n|---|--:|--:|---|--:|--:|---|")

    def report(self, case: str, ours: Result, peer_name: str, peer: Result, goal: str) -> None:
        print(
            f"| {case} | {ours.seconds:.2f} s | {ours.megabytes:.0f} MB | {peer_name} | {peer.seconds:.2f} s "
            f"| {ours.seconds / peer.seconds:.2f} | {goal} |",
            flush=True,
        )
