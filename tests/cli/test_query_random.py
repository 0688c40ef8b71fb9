"""Seeded random queries, against Oxigraph. Where that departs from the standard, Jena must agree with us."""
import json
import random

from support.random_queries import PREFIXES, Queries, random_graphs
from support.served import Served
from support.stores import Jena, Oxigraph, term_of

QUERY_COUNT = 250


def comparable(bindings, query):
    """The stores respell decimals and doubles."""

    def value(term):
        datatype = term.get("datatype", "")
        return f"{float(term['value'])} {datatype}" if datatype.endswith(("#decimal", "#double")) else term_of(term)

    rows = [sorted((name, value(term)) for name, term in row.items()) for row in bindings]
    return rows if "ORDER BY" in query.rpartition("}")[2] else sorted(rows)


def statements_of(graphs):
    return " ".join(statement for statements in graphs.values() for statement in statements)


class RandomQueries(Served):
    @classmethod
    def setUpClass(cls):
        cls.oxigraph = Oxigraph()
        cls.addClassCleanup(cls.oxigraph.close)
        cls.jena = Jena()
        cls.addClassCleanup(cls.jena.close)

    def load(self, graphs, own_default=None):
        """The stores get the union spelt out as their default graph."""
        named = "\n".join(f"GRAPH {name} {{ {' '.join(statements)} }}" for name, statements in graphs.items())
        for store in (self.oxigraph, self.jena):
            store.update(f"{PREFIXES} DROP ALL; INSERT DATA {{ {own_default or statements_of(graphs)} {named} }}")
        data = self.write("data.trig", f"{PREFIXES}\n{own_default or ''}\n{named}\n")
        self.serve(data, *(["--default-graph", "own"] if own_default else []))

    def answer(self, query):
        headers = {"Content-Type": "application/sparql-query", "Connection": "close"}
        reply = self.fetch("/sparql", "application/sparql-results+json", headers, body=query.encode())
        self.assertEqual(reply.status, 200, reply.body)
        return comparable(json.loads(reply.body)["results"]["bindings"], query)

    def compare(self, seed):
        queries = Queries(random.Random(seed))
        shuffled = Queries(random.Random(seed), shuffler=random.Random(seed))
        agreements = answered = 0
        for _ in range(QUERY_COUNT):
            query, reordered = PREFIXES + queries.query(), PREFIXES + shuffled.query()
            with self.subTest(query):
                answer = self.answer(query)
                answered += bool(answer)
                if answer == comparable(self.oxigraph.bindings(query), query):
                    agreements += 1
                else:
                    self.assertEqual(answer, comparable(self.jena.bindings(query), query))
                self.assertEqual(self.answer(reordered), answer, reordered)
        # Oxigraph drops repeats from a path's alternatives, and has faults with GRAPH and within EXISTS.
        self.assertGreater(agreements, QUERY_COUNT * 0.9)
        self.assertGreater(answered, QUERY_COUNT / 2)

    def test_over_the_union_of_graphs(self):
        self.load(random_graphs(random.Random(1)))
        self.compare(seed=1)

    def test_over_a_default_graph_of_its_own(self):
        generator = random.Random(2)
        self.load(random_graphs(generator), own_default=statements_of(random_graphs(generator)))
        self.compare(seed=2)
