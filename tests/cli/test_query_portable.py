"""The built-in engine matches the portable vocabulary, ok:, with the versioned terms of the data."""
from support.case import EXAMPLE, okstra
from support.portable_data import PortableCase, SECTIONS, TREES
from support.served import Served
from support.step import exchange


class Matching(PortableCase):
    def test_answers(self):
        self.check_answers()

    def test_units_are_never_mixed_silently(self):
        self.check_unit_warnings()

    def test_a_store_answers_as_its_file(self):
        self.run_program("load", *self.source, "--store", "roads.o2r")
        self.source = ["roads.o2r"]
        self.assertEqual(self.rows('SELECT ?t { ?t ok:Baumgattung "030" }'), ["ash", "elm", "oak"])
        self.assertEqual(self.rows("SELECT ?km { VALUES ?s { :old :newest } ?s ok:Laenge ?km }"), ["0.07", "0.6381"])

    def test_a_hierarchy_holds_across_versions(self):
        self.load(
            """v18:Abschnitt rdfs:subClassOf v18:Netzelement . ok:Netzelement rdfs:subClassOf :Thing .
            :a a v18:Abschnitt . :b a v22:Abschnitt, ok:Abschnitt ; v22:Laenge___Abschnitt 2 . :c a v22:Baum .
            :length rdfs:subPropertyOf ok:Laenge . :a :length 1 .
            v8:Laenge___Ast rdfs:subPropertyOf ok:Laenge . :d v8:Laenge___Ast 500 ."""
        )
        self.assertEqual(self.rows("SELECT ?s { ?s a ok:Netzelement }", "--infer"), ["a", "b"])
        self.assertEqual(self.rows("SELECT ?s { ?s a ?c FILTER(?c = ok:Netzelement) }", "--infer"), ["a", "b"])
        self.assertEqual(self.rows("SELECT ?s { ?s a/rdfs:subClassOf* ok:Netzelement }"), ["a", "b"])
        self.assertEqual(self.rows("SELECT * { ?s ok:Laenge ?km }", "--infer"), ["a 1", "b 2", "d 0.5"])
        self.assertEqual(self.rows("SELECT ?s { ?s a ok:Netzelement }"), [])
        self.assertIn("add --infer", self.log)

    def test_a_route_adds_up_lengths_of_several_versions(self):
        self.load(
            """:a v8:von___Abschnitt :x ; v8:nach___Abschnitt :y ; v8:Laenge___Abschnitt 250 .
            :b v18:von___Abschnitt :y ; v18:nach___Abschnitt :z ; v18:Laenge___Abschnitt 0.5 .
            :c v18:von___Abschnitt :x ; v18:nach___Abschnitt :z ; v18:Laenge___Abschnitt 0.8 .
            :element v18:Laenge___Achselement 20 ."""
        )
        query = """SELECT ?s (xsd:decimal(?total) AS ?km) { SERVICE o2r:shortestRoute {
            ?s ok:von ?a ; ok:nach ?b ; ok:Laenge ?l .
            [] o2r:from :x ; o2r:to :z ; o2r:edgeStart ?a ; o2r:edgeEnd ?b ; o2r:edgeLength ?l ; o2r:total ?total } }"""
        self.assertEqual(self.rows(query, "--strict"), ["a 0.25", "b 0.75"])

    def test_a_plan_starts_at_the_rare_value(self):
        self.load("".join(f":t{i} a v18:Baum ; v18:Art___Baum v18:Art.{min(i, 1)} ." for i in range(200)))
        plan = self.run_program("query", "--explain", 'SELECT * { ?t a ok:Baum ; ok:Art "0" }', *self.source)
        self.assertEqual(plan.decode().splitlines()[1].split(), ["1", "match", "?t", "ok:Art", '"0"'])

    def test_other_forms_of_names(self):
        self.load(':a v8:Laenge__Abschnitt "500" . :b a v18:EAID_1234 .')
        self.assertEqual(self.rows("SELECT ?km { ?s ok:Laenge ?km }"), ["0.5"])
        self.assertIn("--names uuid", self.warnings[0])

    def test_several_versions_are_a_warning_only_without_ok(self):
        self.rows("SELECT * { ?s a okstra:Abschnitt }")
        self.assertIn("ok: matches them all", self.warnings[0])
        self.assertEqual(self.rows("SELECT * { ?s a ok:Abschnitt }", "--strict"), SECTIONS)


class Suggestions(PortableCase):
    def test_an_empty_answer_names_the_nearest_terms(self):
        notes = {
            "?s okstra:Laenge ?l": "the nearest that it has are ok:Laenge, okstra:Laenge___Abschnitt, ",
            "?s ok:Lange ?l": "the nearest that it has is ok:Laenge",
            "?s ok:Länge ?l": "the nearest that it has is ok:Laenge",
            "?s ok:length ?l": "the nearest that it has is ok:Laenge",
            "?s a ok:abschnitt": "the nearest that it has is ok:Abschnitt",
            "?s a ok:tree": "the nearest that it has is ok:Baum",
            "?s ok:Abschnitt ?o": "it is a class",
            "?s ok:Baumgattung/rdfs:label ?text": "ok:Baumgattung___key leads to its key value, once a schema",
            "?s ok:Baumgattung___key ?key": "that takes a schema that names its table",
            "?s ok:Baumgattung 30": 'the values of ok:Baumgattung are strings, such as "030"',
        }
        self.source = [EXAMPLE]
        for pattern, note in notes.items():
            with self.subTest(pattern):
                self.assertEqual(self.rows(f"SELECT * {{ {pattern} }}"), [])
                self.assertIn(note, self.log)

    def test_numbers_that_are_strings_get_a_note_where_that_shows(self):
        self.load(':a v18:Hoch___Baum "9.5" . :b v18:Hoch___Baum "14.5" . :c v22:Hoch___Baum 20 .')
        answers = {
            "SELECT ?s { ?s ok:Hoch ?h FILTER(?h > 3) }": ["c"],
            'SELECT ?s { ?s ok:Hoch ?h FILTER(?h > "20") }': ["a"],
            "SELECT ?s { ?s ok:Hoch ?h } ORDER BY DESC(?h) LIMIT 1": ["a"],
            "SELECT (MAX(?h) AS ?most) { ?s okstra:Hoch___Baum ?h }": ["9.5"],
        }
        for query, rows in answers.items():
            self.assertEqual(self.rows(query), rows)
            self.assertEqual(self.log.count("is a string, so it was not compared or sorted as a number"), 1, query)
        self.assertEqual(self.rows("SELECT ?s { ?s ok:Hoch ?h } ORDER BY xsd:decimal(?h) LIMIT 1"), ["a"])
        self.assertNotIn("note", self.log)

    def test_data_keeps_an_ok_of_its_own(self):
        self.source.append(self.write("own.ttl", "@prefix ok: <http://example.org/own/> . ok:tree a ok:Baum ."))
        self.assertEqual(self.rows("SELECT * { ?s a ok:Baum }"), ["own/tree"])
        self.assertIn("write PREFIX ok: <http://okstraowl.org/def/okstraowl#>", self.log)
        self.assertEqual(
            self.rows("PREFIX ok: <http://okstraowl.org/def/okstraowl#> SELECT * { ?s a ok:Achse }"), ["axis"]
        )
        self.assertIn("old - A 71 0.6381 -", self.rows("sections"))

    def test_describe_gives_the_triples_that_a_term_stands_for(self):
        for query in ("DESCRIBE ok:Baumgattung.040", "DESCRIBE ?k { :fir ok:Baumgattung___key ?k }"):
            self.assertIn(b'"Nadelbaum"', self.run_program("query", query, *self.source))

    def test_cte_without_names_gets_a_note(self):
        self.source.append(self.write("trees.cte", exchange("#1=BAUM('030');")))
        self.assertEqual(self.rows("SELECT * { ?s a ok:Baum }"), TREES)
        self.assertIn("the answer may be short: ok: does not match what CTE data has", self.log)

    def test_a_code_has_no_label(self):
        self.assertEqual(self.rows("SELECT * { ?t ok:Baumgattung ?code . ?code rdfs:label ?text }"), [])
        self.assertIn("ok:Baumgattung___key leads to the key value", self.log)


class Serving(Served):
    def test_a_list_of_meanings_is_no_version(self):
        data = self.write("baum.xml", okstra('<Baum gml:id="B1"><Baumgattung>030</Baumgattung></Baum>'))
        meanings = self.write("fb.csv", "Fachbedeutung;Bezeichnung;Symbolart\n#0481.0000;Kante;Linie\n")
        self.serve(data, "-s", EXAMPLE.parent / "schema", "-s", meanings)
        reply = self.fetch("/sparql", "text/csv", query='ASK { ?s a okstra:Baum ; ok:Baumgattung "030" }')
        self.assertEqual((reply.body.strip(), reply.headers["X-Warning"]), (b"true", None))
        self.assertIn(b"<code>ok:</code>", self.fetch("/query", "text/html").body)

    def test_a_warning_comes_whole(self):
        self.serve(EXAMPLE)
        query = "SELECT * { ?t ok:Baumhoehe ?h . ?s ok:Laenge ?l }"
        warning = self.fetch("/sparql", "text/csv", query=query).headers["X-Warning"]
        self.assertRegex(warning, r'mixes units: km \(Abschnitt\) and m \(Achselement\); .* with "a"$')
