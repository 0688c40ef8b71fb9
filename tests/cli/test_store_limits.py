"""Virtuoso at the limits that Debian's ini gives it, and at lower ones."""
import functools

from support.faulty import answer, is_swap
from support.graph import Graph
from support.load_case import GRAPH, LoadCase, numbered
from support.stores import Virtuoso

SIZE = 25000
TIMED_OUT = answer(500, b"Virtuoso S1T00 Error SR171: Transaction timed out")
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


class FailedSwaps(LoadCase):
    """Virtuoso enforces its time limit only now and then, so a server in front of it gives that error."""

    kind = functools.partial(Virtuoso, TransactionAfterImageLimit=2000000)

    def setUp(self):
        super().setUp()
        self.load_text(numbered(50, "old"), "--replace")
        self.old = self.store.triples(GRAPH)

    def load_with_timeouts(self, size, is_too_slow, status):
        server = self.faulty()
        server.choose = lambda request: TIMED_OUT if is_too_slow(request) else None
        self.load_text(numbered(size), "--replace", "--batch-size", 200000, "--retries", 0, to=server, status=status)

    def assert_failed_whole(self, setting):
        self.assertRegex(self.log, f"error: .*<urn:okstra2rdf:staging:{GRAPH}>.*raise {setting}")
        self.assertNotIn("was replaced", self.log)
        self.assertEqual(self.store.triples(GRAPH), self.old)
        self.load_text(numbered(3), "--replace")
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_the_limit_on_a_transaction(self):
        self.load_text(numbered(100000), "--replace", "--batch-size", 200000, status=1)
        self.assert_failed_whole("TransactionAfterImageLimit")

    def test_the_time_limit_in_the_swap(self):
        self.load_with_timeouts(10, is_swap, status=1)
        self.assert_failed_whole("MaxQueryExecutionTime")

    def test_the_time_limit_after_the_swap(self):
        self.load_with_timeouts(10, lambda request: b"isLiteral" in request.body and b"staging" in request.body, 1)
        self.assertIn(f"note: the graph <{GRAPH}> was replaced before the failure", self.log)
        self.assertEqual(self.graphs(), {GRAPH: 10})

    def test_a_staging_graph_too_large_to_drop_at_once_goes_in_parts(self):
        def is_too_slow(request):
            is_large_drop = b"DROP" in request.body and self.store.count(f"urn:okstra2rdf:staging:{GRAPH}") > 0
            return is_large_drop or b"LIMIT 20000" in request.body

        self.load_with_timeouts(15000, is_too_slow, status=0)
        self.assertEqual(self.graphs(), {GRAPH: 15000})
