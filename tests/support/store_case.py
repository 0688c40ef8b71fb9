"""Filling an embedded store, and reading it back."""
import collections
import subprocess

from support.case import PROGRAM, Case
from support.graph import Graph

STORE = "roads.o2r"


def sections(first, count):
    """N-Triples with two triples for each number."""
    return "".join(
        f'<urn:s:{n}> <urn:name> "Abschnitt {n}" .\n<urn:s:{n}> <urn:next> <urn:s:{n + 1}> .\n'
        for n in range(first, first + count)
    )


class StoreCase(Case):
    def load(self, *arguments, store=STORE, **options):
        self.run_program("load", *arguments, "--store", store, **options)

    def start(self, *arguments, **options):
        process = subprocess.Popen([PROGRAM, *map(str, arguments)], cwd=self.folder, env=self.environment, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def graphs(self, store=STORE):
        rows = [line.split("\t") for line in self.run_program("store", "list", store).decode().splitlines()]
        self.assertEqual(len(rows), len(dict(rows)))
        return {name: int(count) for name, count in rows}

    def lines(self, *inputs):
        """The statements as N-Quads, each once."""
        return set(self.run_program("convert", *(inputs or [STORE]), "-f", "nquads").decode().splitlines())

    def triples_by_graph(self, store=STORE):
        graphs = collections.defaultdict(set)
        for *triple, name in Graph(self.run_program("convert", store, "-f", "nquads").decode()).quads:
            graphs[name].add(tuple(triple))
        return dict(graphs)

    def size(self):
        return (self.folder / STORE).stat().st_size

    def files(self):
        """All that belongs to the store, hidden files too."""
        return sorted(path.name for path in self.folder.iterdir() if STORE in path.name)
