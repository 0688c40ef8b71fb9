"""The notes that say why an answer is empty, or why nothing is excluded from it."""
from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case

XSD = [EXAMPLE, "-s", EXAMPLE_SCHEMA]
MODEL = [*XSD, "-s", ROOT / "examples/model.xmi"]
NET = "<http://example.org/netz/>"
LENGTH = "okstra:Laenge___Abschnitt_oder_Ast"
VALUES = """@prefix : <urn:my:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:a a :Oak ; :sheet "4011" ; :number 007 ; :kind :B ;
    :mixed 1, "x" ; :felled "1"^^<http://www.w3.org/2001/XMLSchema#boolean> ;
    :name "Eiche"@de ; :near :b .
:Oak rdfs:subClassOf :Tree . :near rdfs:subPropertyOf :related .
"""


class Notes(Case):
    def notes(self, query, *source):
        source = source or [self.write("values.ttl", VALUES)]
        self.answer = self.run_program("query", "-", *source, input=query.encode())
        notes = [line.partition("note: ")[2] for line in self.log.splitlines() if "note: " in line]
        return [note.removeprefix("nothing is found, and ") for note in notes]

    def note(self, query, *source):
        notes = self.notes(query, *source)
        self.assertEqual(len(notes), 1, notes)
        return notes[0]

    def test_only_what_the_data_should_have_is_missed(self):
        query = """PREFIX my: <urn:my:> CONSTRUCT { ?s my:made ?s } {
            ?s my:step/^<urn:other> ?o ; geo:asWKT ?w MINUS { ?s my:absent ?o }
            GRAPH my:graph { ?s !my:excluded ?o } FILTER NOT EXISTS { ?s my:unwanted ?o }
            FILTER(geof:distance(?w, ?w, uom:metre) < xsd:double(?o) && DATATYPE(?o) = my:type) }"""
        missed = ["my:step", "<urn:other>", "graph my:graph"]
        self.assertEqual(self.notes(query, *MODEL), [f"the data has no {name}" for name in missed])

    def test_an_unused_alternative_is_not_blamed(self):
        for pattern in (
            "?s :no|:near ?o",
            "?s (:no/:near)|^:near ?o",
            "?s :no?/:near/:no* ?o",
            "{ ?s :no ?o } UNION { ?s :near ?o }",
            "VALUES ?p { :no :near } ?s ?p ?o",
            "VALUES ?p { :no } OPTIONAL { ?s ?p ?o }",
            "?s ?p ?o FILTER(?p IN (:no, :near))",
            "?s ?p ?o FILTER(?p = :no || ?p = :near)",
            "?s :sheet ?o FILTER(?o IN (4011, '4011'))",
            "OPTIONAL { ?s :no ?o }",
        ):
            with self.subTest(pattern):
                self.assertEqual(self.note(f"ASK {{ {pattern} . ?s a :Typo }}"), "the data has no :Typo")

    def test_alternatives_that_are_all_missing_share_a_note(self):
        for pattern in ("?s :x|:y ?o", "{ ?s a :x } UNION { ?s a :y }", "VALUES ?p { :x :y } ?s ?p ?o"):
            self.assertEqual(self.note(f"ASK {{ {pattern} }}"), "the data has no :x or :y")
        self.assertEqual(self.note("ASK { ?s :w|:x|:y|:z ?o }"), "the data has no :w, nor any of its 3 alternatives")

    def test_ready_queries_blame_no_alternative_and_no_link(self):
        self.run_program("load", *MODEL, "--with-ontology", "--store", "roads.o2r")
        for path in (ROOT / "queries").glob("*.rq"):
            for source in ([EXAMPLE], XSD, ["roads.o2r"]):
                with self.subTest(path.name, source=source):
                    notes = self.notes(path.read_text(), *source)
                    self.assertNotRegex(" ".join(notes), "o2r:|_bei_NP|Laenge|excludes|all values are strings")

    def test_a_route_from_an_unknown_node_names_the_number(self):
        query = (ROOT / "queries/shortest-route.rq").read_text().replace("4011005", "4011999")
        for source in ([EXAMPLE], MODEL):
            self.assertRegex(self.note(query, *source), "ok:Nummer pass the comparison with 4011999 in line 12")

    def test_inference_is_suggested(self):
        self.assertRegex(self.note("ASK { ?a geo:sfTouches ?b }"), "--infer.*geof:sfTouches")
        self.assertEqual(self.note("ASK { ?a geo:sfTouchs ?b }"), "the data has no geo:sfTouchs")
        self.assertEqual(self.notes("ASK { ?a geo:sfTouches ?a FILTER(false) }", *MODEL, "--infer"), [])
        self.assertIn("--infer to include its subclasses", self.note("ASK { ?s a :Tree }"))
        self.assertIn("--infer to include its subproperties", self.note("ASK { ?s :related ?o }"))
        sections = "ASK { ?s a okstra:Abschnitt_oder_Ast }"
        self.assertIn("add --infer", self.note(sections, *MODEL))
        self.assertRegex(self.note(sections, *XSD, "--infer"), "XSD names no superclasses.*XMI or okstraOWL")
        self.assertEqual(
            self.note("ASK { ?s a okstra:Bauum }", *MODEL, "--infer"),
            "the data has no okstra:Bauum; the nearest that it has are ok:Baum and okstra:Baum",
        )

    def test_hidden_graphs_are_explained(self):
        self.assertIn("add FROM NAMED", self.note(f"ASK FROM {NET} {{ GRAPH ?g {{ ?s ?p ?o }} }}", EXAMPLE))
        self.assertIn("add FROM,", self.note(f"ASK FROM NAMED {NET} {{ ?s ?p ?o }}", EXAMPLE))
        for name in ("?g", NET):
            query = f"ASK {{ GRAPH {name} {{ ?s ?p ?o }} }}"
            self.assertIn("with --default-graph own", self.note(query, EXAMPLE, "--default-graph", "own"))

    def test_the_missing_schema_is_blamed_only_where_it_can_be_the_cause(self):
        for pattern, is_cause in (
            ("?s a okstra:Bauum", False),
            ("?s ?p 'nothing'", False),
            ("?s okstra:Laenge___Abschnitt ?km FILTER(xsd:double(?km) > 99)", False),
            ("?s okstra:Laenge___Abschnitt ?km FILTER(?km * 1000 > 1)", True),
            ("?s ?p false", True),
            (f"?s {LENGTH} ?km", True),
        ):
            with self.subTest(pattern):
                self.assertEqual("without a schema" in str(self.notes(f"ASK {{ {pattern} }}", EXAMPLE)), is_cause)

    def test_a_typo_that_excludes_nothing_is_noted(self):
        for start, keyword in (("FILTER NOT EXISTS", "NOT EXISTS"), ("MINUS", "MINUS")):
            query = f"SELECT ?s {{ ?s a :Oak {start} {{ %s }} }}"
            self.assertEqual(
                self.note(query % "?s :naer ?o"),
                f"{keyword} excludes nothing, because the data has no :naer; "
                "the nearest that it has are :name and :near",
            )
            self.assertEqual(self.answer, b"s\r\nurn:my:a\r\n")
            self.assertIn("4011 is a number", self.note(query % "?s :sheet 4011"))
            for pattern in ("?s :naer|:kind :b", "?s o2r:nearest ?o", "?s :sheet '1'"):
                self.assertEqual(self.notes(query % pattern), [])

    def test_a_value_of_another_kind_gets_an_example(self):
        for pattern, expected in (
            (
                "?s :sheet 4011",
                '4011 is a number, but the values of :sheet are strings, such as "4011"; put it in quotes',
            ),
            ("?s :sheet ?o FILTER(?o = 4011)", 'are strings, such as "4011"'),
            ("?s :no|:sheet ?o FILTER(1 < ?o)", 'are strings, such as "4011"'),
            ("?s :number '007'", "are numbers, such as 007; leave out the quotes"),
            ("?s :kind 'B'", "are objects or key values, such as :B"),
            ("?s :name 'Eiche'", 'such as "Eiche"@de'),
            ("?s :number 7", "no value of :number is spelled 7; one that it has is 007"),
            ("?s :mixed ?o FILTER(?o = 2)", "no values of :mixed pass the comparison with 2 in line 1"),
        ):
            with self.subTest(pattern):
                self.assertIn(expected, self.note(f"ASK {{ {pattern} }}"))

    def test_values_that_are_there_are_not_blamed(self):
        for pattern in ("?s :number ?o FILTER(?o = 7)", "?s :felled true", "?s :mixed 1, 'x'"):
            self.assertEqual(self.notes(f"ASK {{ {pattern} . ?s :near ?s }}"), [])
