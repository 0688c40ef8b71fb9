"""The built-in engine against Oxigraph: what rasqal gets wrong is repaired, or refused by name."""
import json
import pathlib
import random

from support.case import Case
from support.random_queries import PREFIXES, Queries, random_data
from support.stores import Oxigraph

DATA = pathlib.Path(__file__).with_name("query_data.ttl")
XSD = "http://www.w3.org/2001/XMLSchema#"
CASES = pathlib.Path(__file__).with_name("query_cases.txt")


def comparable(rows, query):
    """Oxigraph respells numbers."""

    def value(text):
        try:
            return text if text.startswith("0") and text.isdigit() and int(text) else f"{float(text) + 0:.12g}"
        except ValueError:
            return text

    rows = [sorted((name, value(text)) for name, text in row.items()) for row in rows]
    return rows if "ORDER BY" in query.rpartition("}")[2] else sorted(rows)


class Engine(Case):
    def select(self, query, data=DATA):
        answer = json.loads(self.run_program("query", "-", data, "-f", "json", input=(PREFIXES + query).encode()))
        return [{name: term["value"] for name, term in row.items()} for row in answer["results"]["bindings"]]

    def compare(self, data, queries):
        store = Oxigraph()
        self.addCleanup(store.close)
        store.add(data.read_bytes(), "urn:test")
        for query in queries:
            with self.subTest(query):
                expected = comparable(store.select(PREFIXES + query), query)
                self.assertEqual(comparable(self.select(query, data), query), expected)

    def test_cases_agree_with_oxigraph(self):
        self.compare(DATA, CASES.read_text().splitlines())

    def test_random_patterns_agree_with_oxigraph(self):
        generator = random.Random(3)
        data = self.write("random.ttl", random_data(generator))
        queries = Queries(generator)
        self.compare(data, [queries.query() for _ in range(60)])

    def test_arithmetic_goes_from_left_to_right(self):
        """Oxigraph 0.5 goes from the right."""
        query = "SELECT (10-2-3 AS ?a) (12/2/3 AS ?b) (?l / ?k * 100 AS ?c) (STR(?l - 20) AS ?d) { :b :l ?l ; :k ?k }"
        (row,) = self.select(query)
        self.assertEqual({name: float(text) for name, text in row.items()}, {"a": 5, "b": 2, "c": 12.5, "d": -19.75})

    def test_comparisons_and_sums_hold_for_every_datatype(self):
        data = self.write(
            "values.ttl",
            f"""@prefix xsd: <{XSD}> . <urn:s> <urn:v> 0.1e0, 2000000000, "7"^^xsd:positiveInteger, "x", true, <urn:o>,
            "1985"^^xsd:gYear, "2020-01-02"^^xsd:date, "2020-01-02T10:00:00Z"^^xsd:dateTime .""",
        )
        day, instant = "2020-01-02", "2020-01-02T10:00:00Z"
        for test, expected in {
            "?v <= 0.1": ["0.1e0"],
            "?v > 0.1 && isNumeric(?v)": ["2000000000", "7"],
            "?v + ?v = 4000000000 && 0 - ?v - ?v < 0": ["2000000000"],
            "DATATYPE(?v) = xsd:positiveInteger": ["7"],
            "?v IN ('x', 7)": ["7", "x"],
            "?v != 'x' && ?v NOT IN (0.1, 7, 2e9)": ["true", "urn:o", "1985", day, instant],
            "?v < '2000'^^xsd:gYear && YEAR(?v) = 1985": ["1985"],
            "?v < '2021-01-01'^^xsd:date && !CONTAINS(STR(?v), 'T')": [day],
            "xsd:dateTime(?v) < NOW()": [day, instant],
            "xsd:date(?v) = '2020-01-02'^^xsd:date": [day, instant],
            "!(?unbound > 1 && ?v != 7)": ["7"],
        }.items():
            with self.subTest(test):
                rows = self.select(f"SELECT ?v {{ ?s ?p ?v FILTER({test}) }}", data)
                self.assertCountEqual([row["v"] for row in rows], expected)

    def test_literals_keep_their_spelling_and_join(self):
        literals = {
            "007": "integer",
            "12345678901234": "integer",
            "98765432109876": "decimal",
            "abc": "integer",
            "7": "positiveInteger",
            "-0.120": "double",
            "2020-01-01T10:00:00.50+02:00": "dateTime",
        }
        lines = "".join(f'<urn:a> <urn:v> "{text}"^^<{XSD}{name}> .\n' for text, name in literals.items())
        data = self.write("literals.nt", lines)
        query = b"CONSTRUCT { ?t ?p ?v } { ?s ?p ?v . ?t ?p ?v }"
        copy = self.run_program("query", "-", data, "-f", "ntriples", input=query)
        self.assertCountEqual(copy.decode().splitlines(), lines.splitlines())
        self.assertEqual(self.select("SELECT ?s { ?s ?p 12345678901234 }", data), [{"s": "urn:a"}])

    def test_aggregates_skip_what_is_unbound_and_warn_of_text(self):
        rows = self.select("SELECT (AVG(?m) AS ?a) (SUM(?g) AS ?b) { ?s :g ?g OPTIONAL { ?s :m ?m } }")
        self.assertEqual(rows, [{"a": "2.5"}])
        self.assertIn("is not a number", self.warnings[0])

    def test_changing_case_warns_of_its_limit(self):
        self.select("SELECT (LCASE(?n) AS ?l) { ?s :n ?n }")
        self.assertIn("LCASE changes only the letters A to Z", self.warnings[0])

    def test_a_misspelt_variable_is_named(self):
        self.select(
            "SELECT ?s (1 AS ?a) ?v ?w { ?s :k ?k FILTER(?kk > 1) VALUES (?v) { (1) } } ORDER BY ?a ?aa VALUES ?w { 1 }"
        )
        self.assertEqual([warning.split("gives ")[1].split()[0] for warning in self.warnings], ["?kk", "?aa"])

    def test_refusals_name_the_cause_and_a_way_out(self):
        for pattern, cause, way_out in [
            ("?s :to+ ?o", "property paths", "link network"),
            ("?s :to/:k ?o", "property paths", "--endpoint"),
            ("?s (:to|:k) ?o", "property paths", "--endpoint"),
            ("?s ^:to ?o", "property paths", "--endpoint"),
            ("?s :to [ :to* ?o ]", "property paths", "--endpoint"),
            ("{ SELECT * { ?s :to? ?o } }", "property paths", "--endpoint"),
            ("?s :k ?k FILTER NOT EXISTS { ?s :m ?m }", "EXISTS", "OPTIONAL"),
            ("?s :k ?k MINUS { ?s :m ?m }", "MINUS", "OPTIONAL"),
            ("?s :k ?k FILTER geof:sfWithin(?k, ?k)", "geof:sfWithin", "link spatial"),
            ("?s :k ?k BIND(1 + <urn:f>(?k) AS ?x)", "<urn:f>", "--endpoint"),
            ('?s :n ?n FILTER(REPLACE(?n, "a", "b") = "x")', "REPLACE", "STRBEFORE"),
            ('?s :n ?n FILTER(REGEX(?n, "a(?=b)"))', "a(?=b)", "--endpoint"),
            ('?s :n "a\\u0000b"', "U+0000", "--endpoint"),
            ("?s :n ?n FILTER LOWER(?n)", "the function LOWER", "spelling"),
            ("GRAPH ?g { ?s ?p ?o }", "GRAPH", "--endpoint"),
            ("SERVICE <urn:nowhere> { ?s ?p ?o }", "SERVICE", "--endpoint"),
        ]:
            with self.subTest(pattern):
                error = self.refused("query", self.write("q.rq", f"{PREFIXES}\nSELECT * {{\n{pattern} }}").name, DATA)
                for part in ("q.rq:3: ", cause, way_out):
                    self.assertIn(part, error)

    def test_mistakes_are_errors_with_their_line(self):
        for query in [
            "SELECT * { ?s :k }",
            "SELECT * { ?s nope:k ?k }",
            "SELECT * { ?s :k 'open }",
            "SELECT * { ?s :k ?k } LIMIT x",
            "SELECT ?s (COUNT(*) AS ?n) { ?s :k ?k }",
            "SELECT * { ?s :k ?k FILTER(COUNT(?k) > 1) }",
            "SELECT * { VALUES (?a ?b) { (1) } }",
            "SELECT * { ?s :k ?k BIND(1 AS ?k) }",
            "SELECT * " + "{" * 100 + "}" * 100,
            "SELECT (" + "ABS(" * 30 + "1" + ")" * 30 + " AS ?x) {}",
            "DELETE WHERE { ?s ?p ?o }",
        ]:
            with self.subTest(query):
                self.assertIn("q.rq:2: ", self.refused("query", self.write("q.rq", f"{PREFIXES}\n{query}").name, DATA))
