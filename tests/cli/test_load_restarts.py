"""`load --replace` on the stores that keep their data on disk: what is there after a restart, or after a failure."""
from support.faulty import is_swap, kill_meanwhile
from support.load_case import GRAPH, LoadCase, numbered
from support.stores import Jena, Virtuoso

STAGING = f"urn:okstra2rdf:staging:{GRAPH}"
REFERENCE = "http://example.org/reference"


def delivery(number, size):
    """Each has most triples of the one before, and a value that only changes its datatype."""
    lines = [f'<urn:thing:{n}> <urn:p> "value {n}" ; <urn:n> {n} .' for n in range(number * 50, number * 50 + size)]
    return "\n".join(
        [
            *lines,
            f'<urn:a> <urn:long> "{"x" * 30000}", "{"y" * 30000}{number}" .',
            f'<urn:a> <urn:same> {["1", "true"][number % 2]} .',
            f'<urn:a> <urn:wkt> "POINT(7 {number})"^^<http://www.opengis.net/ont/geosparql#wktLiteral> .',
        ]
    )


class OnDisk:
    def test_repeated_replaces_survive_a_restart(self):
        number = 0
        for stop in (self.store.terminate, self.store.kill):
            for number in range(number + 1, number + 4):
                self.load_text(delivery(number, self.size), "--replace", "--batch-size", 100000)
            self.store.update(f"DROP SILENT GRAPH <{REFERENCE}>")
            self.load("data.ttl", "--graph", REFERENCE)
            expected = self.store.triples(REFERENCE)
            self.assertGreater(len(expected), 2 * self.size)
            self.assertEqual(self.store.triples(GRAPH), expected)
            stop()
            self.store.start()
            self.assertEqual(self.store.triples(GRAPH), expected)
            self.assertEqual(set(self.graphs()), {GRAPH, REFERENCE})

    def test_a_kill_during_the_swap_leaves_one_graph_whole(self):
        self.load_text(numbered(self.size, "old"))
        old = self.store.triples(GRAPH)
        server = self.faulty()
        server.spoil(kill_meanwhile(self.store), when=is_swap)
        self.load_text(numbered(4 * self.size), "--replace", "--retries", 0, to=server, status=1)
        self.assertIn(f"the staging graph <{STAGING}> is left in the store", self.log)
        self.store.start()
        new = self.store.triples(STAGING)
        self.assertEqual(len(new), 4 * self.size)
        self.assertTrue(self.store.triples(GRAPH) in (old, new))


class InJena(OnDisk, LoadCase):
    kind = Jena
    size = 500


class InVirtuoso(OnDisk, LoadCase):
    """As an account that may update, and nothing else."""

    kind = Virtuoso
    size = 6000

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.writer = cls.store.add_writer()

    def setUp(self):
        super().setUp()
        self.environment.update(self.writer)

    def test_an_unknown_kind_of_store_gets_a_swap_that_holds_too(self):
        urls = ["--endpoint", self.store.update_url, "--update-endpoint", self.store.update_url]
        for size in (3000, 4000, 2000):
            self.load_text(numbered(size), "--replace", "--store-kind", "other", *urls)
        expected = self.store.triples(GRAPH)
        self.store.kill()
        self.store.start()
        self.assertEqual(self.store.triples(GRAPH), expected)
        self.assertEqual(len(expected), 2000)
