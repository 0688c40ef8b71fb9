"""The queries that the manual shows run, and find something in the example."""
import re

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case

MODEL = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
# In a block of its own, on standard input, and in quotes.
QUERY = re.compile(r"""(?s)```sparql\n((?:PREFIX|SELECT).*?)```|<<'END'\n(.*?)END|(['"])(SELECT [^…]*?\})\3""")
# The example has no date of a tree's inspection.
MORE = """@prefix o2r: <urn:okstra2rdf:vocab#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix ok: <http://okstraowl.org/def/okstraowl#> .
<urn:tree> o2r:qualifier [ o2r:property ok:letzte_Baumschau ; o2r:date "2019-05-06"^^xsd:date ] ."""


class ManualQueries(Case):
    def test_each_has_an_answer(self):
        queries = [
            (page.name, match[1] or match[2] or match[4])
            for page in sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])
            for match in QUERY.finditer(page.read_text())
        ]
        queries = [(page, query) for page, query in queries if re.search(r"\bok(stra)?:", query)]
        self.assertGreaterEqual(len(queries), 10)
        for page, query in queries:
            with self.subTest(page, query=query):
                self.assertNotIn("okstra:", query)
                answer = self.run_program("query", "--infer", query, EXAMPLE, self.write("more.ttl", MORE), *MODEL)
                self.assertNotIn(answer.decode().split()[1:], ([], ["0"]))
                self.assertEqual(self.warnings, [])
