"""The engine on chosen queries: against Oxigraph, or against the standard where Oxigraph departs from it."""
import json
import pathlib

from support.case import Case
from support.random_queries import PREFIXES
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

    def test_cases_agree_with_oxigraph(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        store.add(DATA.read_bytes(), "urn:test")
        for query in CASES.read_text().splitlines():
            with self.subTest(query):
                expected = comparable(store.select(PREFIXES + query), query)
                self.assertEqual(comparable(self.select(query), query), expected)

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
            "xsd:date(?v) = '2020-01-02'^^xsd:date": [day],
            "xsd:date(?v) = '2020-01-02Z'^^xsd:date": [instant],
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

    def test_an_aggregate_without_a_value_says_why(self):
        query = "SELECT (AVG(?m) AS ?a) (SUM(?g) AS ?b) (COUNT(?m) AS ?c) { ?s :g ?g OPTIONAL { ?s :m ?m } }"
        self.assertEqual(self.select(query), [{"c": "1"}])
        self.assertIn("AVG has no value for a group in which a value is unbound", self.log)
        self.assertIn("is not a number", self.log)

    def test_an_aggregate_may_take_the_name_of_its_argument(self):
        rows = self.select("SELECT ?g (SUM(?k) AS ?k) { ?s :g ?g ; :k ?k } GROUP BY ?g ORDER BY DESC(?k)")
        self.assertEqual(rows, [{"g": "y", "k": "12"}, {"g": "x", "k": "3"}])

    def test_the_standard_decides_where_the_stores_differ(self):
        """A path's alternatives are a UNION, and GRAPH evaluates its whole group once in each graph."""
        data = self.write("graphs.trig", PREFIXES + ":g { :a :p :b ; :q :b } :h { :c :p :d }")
        for pattern, expected in {
            ":a :p|:q ?o": ["b", "b"],
            "GRAPH ?g {}": ["g", "h"],
            "GRAPH ?g { VALUES ?o { :a } }": ["g a", "h a"],
            "GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } }": ["g 2", "h 1"],
            "GRAPH ?g { ?s :p [] MINUS { ?t :q [] } }": ["g a", "h c"],
        }.items():
            with self.subTest(pattern):
                rows = self.select(f"SELECT * {{ {pattern} }}", data)
                self.assertCountEqual([" ".join(row.values()).replace("http://e/", "") for row in rows], expected)

    def test_a_filter_may_have_any_number_of_conditions(self):
        conditions = " && ".join(f"?k != {number}" for number in range(2, 50000))
        self.assertEqual(self.select(f"SELECT ?s {{ ?s :k ?k FILTER({conditions}) }}"), [{"s": "http://e/a"}])

    def test_a_misspelt_variable_is_named(self):
        self.select(
            "SELECT ?s (1 AS ?a) ?v ?w { ?s :k ?k FILTER(?kk > 1) VALUES (?v) { (1) } } ORDER BY ?a ?aa VALUES ?w { 1 }"
        )
        self.assertEqual([warning.split("gives ")[1].split()[0] for warning in self.warnings], ["?kk", "?aa"])

    def test_mistakes_are_errors_with_line_and_column(self):
        for query in [
            "SELECT * { ?s :k }",
            "SELECT * { ?s nope:k ?k }",
            "SELECT * { ?s :k 'open }",
            "SELECT * { ?s :k ?k } LIMIT x",
            "SELECT ?s (COUNT(*) AS ?n) { ?s :k ?k }",
            "SELECT * { ?s :k ?k FILTER(COUNT(?k) > 1) }",
            "SELECT * { VALUES (?a ?b) { (1) } }",
            "SELECT * { ?s :k ?k BIND(1 AS ?k) }",
            "SELECT * " + "{" * 101 + "}" * 101,
            "SELECT * { ?s :k ?k FILTER <urn:f>(?k) }",
            "SELECT * { ?s :n ?n FILTER LOWER(?n) }",
        ]:
            with self.subTest(query):
                error = self.refused("query", self.write("q.rq", f"{PREFIXES}\n{query}").name, DATA)
                self.assertRegex(error, r"^q.rq:2: error: column \d+: ")

    def test_an_update_is_refused_by_name(self):
        self.assertIn("DELETE is an update", self.refused("query", "DELETE WHERE { ?s ?p ?o }", DATA))
