"""Virtuoso at the limits that Debian's ini gives it, and at lower ones."""
import unittest

from support.case import SANITIZED
from support.graph import Graph
from support.load_case import GRAPH, LoadCase, numbered
from support.stores import Virtuoso

SIZE = 25000
AMPLE_SECONDS = 600
ALL = f"{{ GRAPH <{GRAPH}> {{ ?s ?p ?o }} }}"
SUBJECTS = sorted(f"urn:thing:{number}" for number in range(SIZE))


class CutAnswers(LoadCase):
    kind = Virtuoso

    def ask(self, query, *flags, **options):
        return self.run_program("query", query, "--endpoint", self.store.query_url, *flags, **options)

    def subjects(self, query):
        return [line.split(",")[0] for line in self.ask(query).decode().splitlines()[1:]]

    def test_a_table_is_paged_to_its_end(self):
        self.load_text(numbered(SIZE))
        for query in (f"SELECT * {ALL}", f"PREFIX u: <urn:> SELECT DISTINCT ?s FROM <{GRAPH}> {{ ?s u:p ?o }} # end"):
            self.assertEqual(sorted(self.subjects(query)), SUBJECTS)
        self.assertEqual(self.subjects(f"SELECT ?s {ALL} ORDER BY ?s"), SUBJECTS)
        self.assertEqual(self.subjects(f"SELECT ?s {ALL} ORDER BY ?s OFFSET 9000"), SUBJECTS[9000:])
        for limit in (10000, 10001, 20000):
            self.assertEqual(len(set(self.subjects(f"SELECT ?s {ALL} LIMIT {limit} OFFSET 7"))), limit)
        self.assertEqual(sorted(self.subjects(f"SELECT ?s ?p {ALL} ORDER BY ?p VALUES ?p {{ <urn:p> }}")), SUBJECTS)
        self.assertEqual(self.warnings, [])

    def test_a_graph_is_paged_to_its_end(self):
        self.load_text(numbered(SIZE))
        expected = Graph.parse(numbered(SIZE).encode()).triples
        for query in (f"CONSTRUCT {{ ?s ?p ?o }} {ALL}", "CONSTRUCT WHERE { ?s <urn:p> ?o }"):
            self.assertEqual(Graph.parse(self.ask(query)).triples, expected)
        self.ask(f"CONSTRUCT {{ ?s ?p ?o ; <urn:a> 1 ; <urn:b> 2 }} {ALL} LIMIT 12000")
        self.assertIn(" 36000 results", self.log)
        self.ask(f"CONSTRUCT {{ <urn:a> <urn:b> <urn:c> }} {ALL}")
        self.assertIn(" 1 result", self.log)
        self.ask(f"CONSTRUCT {{ ?x ?p 1 }} {{ {ALL} BIND(IRI(SUBSTR(STR(?s), 1, 13)) AS ?x) }}")
        self.assertIn(f" {len({subject[:13] for subject in SUBJECTS})} results", self.log)

    def test_what_cannot_be_paged_fails(self):
        self.load_text(numbered(SIZE))
        for query in (
            f"CONSTRUCT {{ ?s ?p [ ?p ?o ] }} {ALL}",
            f"DESCRIBE ?s FROM <{GRAPH}> {{ ?s ?p ?o }}",
            f"SELECT ?s (RAND() AS ?chance) {ALL} ORDER BY (bif:rnd(1000000, ?s))",
        ):
            with self.subTest(query):
                self.assertEqual(self.ask(query, status=1), b"")
                self.assertRegex(self.log, "error: .*10000 rows.*ResultSetMaxRows")

    def test_loading_twice_adds_no_blank_node(self):
        turtle = "".join(f"<urn:s{n}> <urn:p> [ <urn:q> {n} ; <urn:r> ({n} 2) ] .\n" for n in range(4000))
        for _ in range(2):
            self.load_text(turtle)
            self.assertEqual(self.graphs(), {GRAPH: 28000})
        graph = Graph.parse(self.ask(f"CONSTRUCT {{ ?s ?p ?o }} {ALL}"))
        self.assertEqual((len(graph.triples), len({triple[0] for triple in graph.triples})), (28000, 16000))

    def test_values_that_the_store_rewrites_are_not_doubled_silently(self):
        turtle = '<urn:a> <urn:p> [ <urn:q> "P1Y2M3D"^^<http://www.w3.org/2001/XMLSchema#duration> ] .'
        self.load_text(turtle)
        self.assertEqual(self.warnings, [])
        self.load_text(turtle)
        self.assertIn("twice, which --replace avoids", self.warnings[0])


@unittest.skipIf(SANITIZED, "the time goes to the server, and test_load_faults reaches the same code")
class FailedSwaps(LoadCase):
    kind = Virtuoso

    def restart(self, **settings):
        self.store.settings = settings
        self.store.kill()
        self.store.start()

    def limit_time(self, seconds):
        """Virtuoso reads this one setting anew for each request."""
        self.store.settings["MaxQueryExecutionTime"] = seconds
        self.store.write_ini()

    def assert_fails_whole(self, size, setting, seconds=AMPLE_SECONDS):
        """Only the one load has the time limit, because on a busy machine even a small query can miss it."""
        self.load_text(numbered(50, "old"), "--replace")
        old = self.store.triples(GRAPH)
        self.limit_time(seconds)
        self.load_text(numbered(size), "--replace", "--batch-size", 200000, status=1)
        self.limit_time(AMPLE_SECONDS)
        self.assertRegex(self.log, f"error: .*<urn:okstra2rdf:staging:{GRAPH}>.*raise {setting}")
        self.assertEqual(self.store.triples(GRAPH), old)
        self.load_text(numbered(3), "--replace")
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_the_time_limit(self):
        self.restart()
        self.assert_fails_whole(400000, "MaxQueryExecutionTime", seconds=1)

    def test_the_limit_on_a_transaction(self):
        self.restart(TransactionAfterImageLimit=2000000)
        self.assert_fails_whole(100000, "TransactionAfterImageLimit")
