"""Timing commands, and the generated data sets."""
import dataclasses
import os
import pathlib
import subprocess
import sys
import time
from typing import Sequence, Union

ROOT = pathlib.Path(__file__).resolve().parents[1]
PROGRAM = ROOT / os.environ.get("BUILD_DIR", "build") / "okstra2rdf"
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

    @property
    def schema(self) -> pathlib.Path:
        return self.shared / "data/okstra/xsd/2.018.2/okstra.xsd"

    def dataset(self, kind: str, size: int = 0) -> pathlib.Path:
        """A "network" or a "survey", of the run's size unless another is given."""
        path = self.folder / f"{kind}-{size or self.size}.xml"
        if not path.exists():
            with open(path.with_suffix(".part"), "wb") as output:
                generator = self.shared / "tools/make-dataset.py"
                subprocess.run([sys.executable, generator, kind, str(size or self.size)], stdout=output, check=True)
            path.with_suffix(".part").rename(path)
        return path

    def once(self, command: Command) -> Result:
        """Standard output is discarded. GNU time gives the peak, which for a child of ours would include our own."""
        peak = self.folder / "peak"
        start = time.perf_counter()
        subprocess.run(["time", "-f", "%M", "-o", peak, *command], stdout=subprocess.DEVNULL, check=True)
        return Result(time.perf_counter() - start, int(peak.read_text()) * 1024 / 1e6)

    def measure(self, *commands: Command) -> list[Result]:
        """The best run of each. They take turns, so that a slow spell of the machine hits them all."""
        rounds = [[self.once(command) for command in commands] for _ in range(self.runs)]
        return [min(results) for results in zip(*rounds)]

    def print_header(self) -> None:
        print("| case | time | peak memory | peer | peer's time | ratio | goal |\n|---|--:|--:|---|--:|--:|---|")

    def report(self, case: str, ours: Result, peer_name: str, peer: Result, goal: str) -> None:
        print(
            f"| {case} | {ours.seconds:.2f} s | {ours.megabytes:.0f} MB | {peer_name} | {peer.seconds:.2f} s "
            f"| {ours.seconds / peer.seconds:.2f} | {goal} |",
            flush=True,
        )
