"""SPARQL's functions and aggregates in `query`: the table of right values, which Oxigraph checks too."""
import json
import pathlib
import re

from support.case import Case
from support.stores import Oxigraph

XSD = "http://www.w3.org/2001/XMLSchema#"
PROLOGUE = f"BASE <http://example.org/a/b> PREFIX xsd: <{XSD}>\n"
LINE = re.compile(r"(?P<expression>[^#].*) => (?P<value>.*?)(?: ! (?P<warning>.*?))?(?P<differs> ~)?")
TABLE = pathlib.Path(__file__).with_name("query_expressions.txt").read_text("utf-8")
CASES = [case for case in map(LINE.fullmatch, TABLE.splitlines()) if case]


def shown(term):
    """In the notation of the table."""
    if term is None:
        return "none"
    if term["type"] != "literal":
        return f"<{term['value']}>"
    if "xml:lang" in term:
        return f"\"{term['value']}\"@{term['xml:lang']}"
    datatype = term.get("datatype", XSD + "string").removeprefix(XSD)
    return f"\"{term['value']}\"" + ("" if datatype == "string" else f"^^{datatype}")


def without_exponent(value):
    """Oxigraph writes doubles out in full."""
    number = re.fullmatch(r'"(.*)"\^\^double', value)
    return repr(float(number[1])) if number else value


def query_of(cases):
    columns = "\n".join(f"({case['expression']} AS ?v{number})" for number, case in enumerate(cases))
    return f"{PROLOGUE}SELECT {columns} {{}}"


class Functions(Case):
    def select(self, query, data="<urn:s> <urn:p> <urn:o> ."):
        data = self.write("data.ttl", data)
        answer = json.loads(self.run_program("query", "-", data, "-f", "json", input=query.encode()))
        return [[shown(row.get(name)) for name in answer["head"]["vars"]] for row in answer["results"]["bindings"]]

    def assert_values(self, cases, values, spell=str):
        for case, value in zip(cases, values, strict=True):
            with self.subTest(case["expression"]):
                self.assertEqual(spell(value), spell(case["value"]))

    def test_expressions_have_their_values(self):
        cases = [case for case in CASES if not case["warning"]]
        self.assertGreater(len(cases), 200)
        self.assert_values(cases, self.select(query_of(cases))[0])
        self.assertEqual(self.warnings, [])

    def test_surprising_gaps_come_with_a_warning(self):
        for case in (case for case in CASES if case["warning"]):
            with self.subTest(case["expression"]):
                self.assertEqual(self.select(query_of([case])), [[case["value"]]])
                self.assertIn(case["warning"], "".join(self.warnings))

    def test_oxigraph_agrees_with_the_table(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        cases = [case for case in CASES if not case["differs"]]
        (row,) = store.bindings(query_of(cases))
        self.assert_values(cases, [shown(row.get(f"v{number}")) for number in range(len(cases))], without_exponent)

    def test_one_missing_value_leaves_only_its_group_without_a_sum(self):
        data = "<urn:a> <urn:road> 1; <urn:km> 0.1 . <urn:b> <urn:road> 1; <urn:km> 0.2 . <urn:c> <urn:road> 2 ."
        query = "SELECT (SUM(%s) AS ?sum) { ?s <urn:road> ?r OPTIONAL { ?s <urn:km> ?km } } GROUP BY ?r ORDER BY ?r"
        self.assertEqual(self.select(query % "?km", data), [['"0.3"^^decimal'], ["none"]])
        self.assertIn("COALESCE", self.warnings[0])
        self.assertEqual(self.select(query % "COALESCE(?km, 0)", data), [['"0.3"^^decimal'], ['"0"^^integer']])
        self.assertEqual(self.warnings, [])

    def test_a_named_blank_node_is_new_in_each_solution(self):
        (first, same), (second, _) = self.select("SELECT (BNODE('a') AS ?a) (BNODE('a') AS ?b) { VALUES ?x { 1 2 } }")
        self.assertEqual(first, same)
        self.assertNotEqual(first, second)

    def test_a_huge_concatenation_stops_at_the_memory_limit(self):
        data = self.write("data.ttl", "".join(f'<urn:s> <urn:p> "{"x" * 1000}{n}" .' for n in range(500)))
        query = "SELECT (STRLEN(GROUP_CONCAT(?a)) AS ?length) { ?s ?p ?a, ?b }"
        self.assertIn("limit of 20 MB", self.refused("query", query, data, "--memory-limit", "20"))
