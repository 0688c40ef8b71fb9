"""OWL, key-table documents, Fachbedeutungslisten and translations as schemas, and how they merge."""
import gzip

from support.axioms import axioms
from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case, okstra
from support.checking import MODEL, Checking
from support.graph import Graph, Literal

PREFIXES = """@prefix : <http://okstraowl.org/def/2017/okstraowl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
# In the manner of the published ontology, with each of its kinds of fault.
FAULTY = (
    PREFIXES
    + """
: a owl:Class ; rdfs:label "None"@de .
:OKSTRA_Objekt a owl:Class ; rdfs:comment "None"@de . :GM_Curve a owl:Class . :CharacterString a owl:Class .
:Length a owl:Class . :Meter a owl:Class ; rdfs:subClassOf :Length .
:Gehoelz a owl:Class ; rdfs:subClassOf :OKSTRA_Objekt .
:Baum a owl:Class ; rdfs:subClassOf :Gehoelz ; rdfs:label "Baum"@de ; rdfs:comment "Ein Baum."@de .
:Achse a owl:Class ; rdfs:subClassOf :OKSTRA_Objekt, :GM_Curve .
:Bezeichnung___Achse a owl:ObjectProperty ; rdfs:domain :Achse ; rdfs:range :GM_Curve .
:Notiz___Gehoelz a owl:ObjectProperty ; rdfs:domain :Gehoelz ; rdfs:range :GM_Curve .
:Notiz a owl:ObjectProperty ; rdfs:domain :Gehoelz, :Achse ; rdfs:range :CharacterString .
:Umfang___Gehoelz a owl:ObjectProperty ; rdfs:domain :Gehoelz ; rdfs:range :Meter .
:Baumgattung___Gehoelz a owl:ObjectProperty ; rdfs:domain :Gehoelz ; rdfs:range :Baumgattung .
:Baumgattung a owl:Class ; rdfs:subClassOf :Schluesseltablle .
:Baumgattung.030 a owl:Class ; rdfs:subClassOf :Schluesseltablle, :Baumgattung ; rdfs:label "Laubbaum" .
:Plan a owl:Class ; rdfs:subClassOf :Schluesseltablle .
:Plan.C\\/1%20a a owl:Class ; rdfs:subClassOf :Plan .
:Sorte a owl:Class ; rdfs:subClassOf :Schluesseltablle .
:Sorte.1 a owl:Class ; rdfs:subClassOf :Sorte ; rdfs:label "030" .
:Sorte.2 a owl:Class ; rdfs:subClassOf :Sorte ; rdfs:label "030" .
"""
)
TREE = okstra('<Baum gml:id="b"><Baumgattung>030</Baumgattung></Baum>')
LISTS = "http://okstraowl.org/def/fachbedeutungen/"


def german(text):
    return Literal(text, None, "de")


def entries(*rows):
    return okstra(*(f"<{t}><Kennung>{code}</Kennung><Langtext>{text}</Langtext></{t}>" for t, code, text in rows))


class Owl(Case):
    def test_the_published_faults_stay_out(self):
        graph = self.graph("ontology", EXAMPLE_SCHEMA, self.write("old.ttl", FAULTY))
        self.assertNotRegex(graph.text, r'GM_Curve|Schluesseltablle|"None"|okstraowl#>')
        for name, expected in (
            ("Bezeichnung___Achse", "string"),
            ("Notiz___Gehoelz", "string"),
            ("Umfang___Gehoelz", "double"),
        ):
            self.assertIn(("okstra:" + name, "rdf:type", "owl:DatatypeProperty"), graph)
            self.assertEqual(graph.value("okstra:" + name, "rdfs:range"), "xsd:" + expected)
        self.assertEqual(graph.value("okstra:Notiz___Achse", "rdfs:domain"), "okstra:Achse")
        self.assertIn(("okstra:Baum", "rdfs:subClassOf", "okstra:Gehoelz"), graph)
        self.assertEqual(graph.value("okstra:Baum", "rdfs:comment"), german("Ein Baum."))
        self.assertEqual(graph.value("okstra:Baumgattung.030", "rdfs:label"), german("Laubbaum"))
        self.assertEqual(graph.value("okstra:Plan.C/1%20a", "skos:notation"), Literal("C/1 a"))
        self.assertEqual(graph.values("okstra:Sorte.1", "rdfs:label"), set())

    def test_data_gets_declaring_classes_and_key_values(self):
        old = self.write("old.nt", gzip.compress(FAULTY.encode("utf-16")))
        for schemas in (("-s", old), ("-s", old, "-s", EXAMPLE_SCHEMA), ("-s", EXAMPLE_SCHEMA, "-s", old)):
            graph = self.convert(TREE, *schemas)
            self.assertEqual(graph.value(":b", "okstra:Baumgattung___Gehoelz"), "okstra:Baumgattung.030")

    def test_the_preset_keeps_the_bare_names(self):
        text = self.run_program("ontology", self.write("old.ttl", FAULTY), "--preset", "okstraowl-2017")
        graph = Graph.parse(text)
        self.assertEqual(
            graph.subjects("rdfs:subPropertyOf", "okstra:Notiz"), {"okstra:Notiz___Achse", "okstra:Notiz___Gehoelz"}
        )
        self.assertEqual(graph.value("okstra:Notiz", "rdf:type"), "owl:ObjectProperty")
        self.assertEqual(graph.value("okstra:Umfang___Gehoelz", "rdfs:range"), "okstra:Meter")
        self.assertIn(("okstra:Baumgattung.030", "rdfs:subClassOf", "okstra:Baumgattung"), graph)
        self.assertTrue(self.is_consistent(text))

    def test_our_own_ontology_reads_back_unchanged(self):
        for options in (
            (),
            ("--types", "boxed"),
            ("--keys", "classes"),
            ("--keys", "strings"),
            ("--names", "uuid"),
            ("--properties", "global"),
            ("--separator", "__"),
        ):
            with self.subTest(options):
                first = self.run_program("ontology", *MODEL, *options)
                second = self.graph("ontology", self.write("first.ttl", first), *options)
                self.assertEqual(axioms(second), axioms(Graph.parse(first)))

    def test_any_syntax_and_modules_give_the_same_model(self):
        expected = axioms(self.graph("ontology", *MODEL))
        for name, *options in (
            ("o.rdf",),
            ("o.nq",),
            ("o.trig",),
            ("modules", "--modules", "packages", "--cardinality", "separate"),
        ):
            self.run_program("ontology", *MODEL, "-o", name, *options)
            self.assertEqual(axioms(self.graph("ontology", name)), expected, name)

    def test_our_own_ontology_serves_as_the_schema(self):
        self.run_program("ontology", *MODEL, "-o", "o.ttl", "--lists", "none")
        expected = self.convert(EXAMPLE, "-s", MODEL[0], "-s", MODEL[1], "--lists", "none")
        self.assertEqual(self.convert(EXAMPLE, "-s", "o.ttl", "--lists", "none").triples, expected.triples)

    def test_the_uml_model_keeps_its_hierarchy(self):
        graph = self.graph("ontology", self.write("old.ttl", FAULTY), *MODEL)
        self.assertNotIn(("okstra:Baum", "rdfs:subClassOf", "okstra:Gehoelz"), graph)

    def test_cycles_and_diamonds_end(self):
        ladder = "".join(
            f":{side}{i} a owl:Class ; rdfs:subClassOf :a{i + 1}, :b{i + 1} ." for i in range(60) for side in "ab"
        )
        cycle = ":x a owl:Class ; rdfs:subClassOf :y, :a0 . :y a owl:Class ; rdfs:subClassOf :x ."
        graph = self.graph("ontology", self.write("o.ttl", PREFIXES + ladder + cycle))
        self.assertEqual(graph.values("okstra:a0", "rdfs:subClassOf"), {"okstra:a1", "okstra:b1"})

    def test_refusals(self):
        chain = "".join(f":c{i} a owl:Class ; rdfs:subClassOf :c{i + 1} ." for i in range(400))
        for text, message in (
            (":a a owl:Class .\n:b a x:y .", "o.ttl:4: error: not valid Turtle"),
            (":a :b :c .", "declares no class"),
            (chain, "more than 256 ancestors"),
        ):
            self.assertIn(message, self.refused("ontology", self.write("o.ttl", PREFIXES + text)))


class KeyTables(Case):
    def test_they_go_before_the_ontology_and_add_to_it(self):
        keys = entries(
            ("Baumgattung", "030", "Laubgehölz"), ("Baumgattung", "7", "Linde"), ("Baumgattung", "7", "Ulme")
        )
        graph = self.graph("ontology", self.write("old.ttl", FAULTY), self.write("keys.xml", keys), EXAMPLE_SCHEMA)
        self.assertEqual(graph.value("okstra:Baumgattung.030", "rdfs:label"), german("Laubgehölz"))
        self.assertEqual(graph.value("okstra:Baumgattung.7", "rdfs:label"), german("Linde"))
        self.assertRegex(self.warnings[0], 'keys.xml:5: .*"7" twice')

    def test_a_feature_with_a_kennung_is_no_entry(self):
        data = self.write("data.xml", entries(("Baum", "1", "x")))
        self.assertIn("holds no entry", self.refused("ontology", EXAMPLE_SCHEMA / "okstra.xsd", data))


class Meanings(Checking):
    LIST = (
        "Liste 2020\r\nDatum;Fachbedeutung;Bezeichnung;Symbolart;;\r\n;#01.F2;Geländepunkt ;Punkt\r\n"
        ';#01.F2;"Kante;-";Linie\r\n;;;\r\n;#02;Zaun;Linie\r\n;02;Zaun;Text\r\n'
    ).encode("cp1252")

    def test_a_list_is_a_scheme(self):
        text = self.run_program("ontology", self.write("land.csv", self.LIST))
        graph, concept = Graph.parse(text), LISTS + "land#01.F2"
        self.assertEqual(graph.subjects("skos:inScheme", LISTS + "land"), {concept, LISTS + "land#02"})
        self.assertEqual(graph.value(concept, "skos:notation"), Literal("#01.F2"))
        self.assertEqual(graph.value(concept, "skos:prefLabel"), german("Geländepunkt"))
        self.assertEqual(graph.value(concept, "skos:altLabel"), german("Kante;-"))
        self.assertIn((concept, "skos:scopeNote", german("Linie: Kante;-")), graph)
        self.assertEqual(graph.values(LISTS + "land#02", "skos:notation"), {Literal("#02"), Literal("02")})
        self.assertTrue(self.is_consistent(text))
        self.assertEqual(axioms(self.graph("ontology", self.write("land.ttl", text))), axioms(graph))

    def test_objects_are_linked_to_the_first_list_with_their_code(self):
        codes = ("01.F2", "#02", "03", "04")
        data = okstra(
            *(f'<P gml:id="p{i}"><fachliche_Bedeutung>{c}</fachliche_Bedeutung></P>' for i, c in enumerate(codes))
        )
        other = self.write("bund.csv", "Fachbedeutung,Bezeichnung\n02,Mauer\n03,Tor\n")
        graph = self.convert(data, "-s", self.write("land.csv", self.LIST), "-s", other)
        self.assertEqual(
            {(s, o.removeprefix(LISTS)) for s, p, o in graph.triples if p == "dcterms:subject"},
            {(":p0", "land#01.F2"), (":p1", "land#02"), (":p2", "bund#03")},
        )
        self.assertEqual(graph.value(":p1", "okstra:fachliche_Bedeutung___P"), Literal("#02"))
        self.assertEqual(len(self.warnings), 2, self.log)
        self.assertRegex(self.warnings[0], 'test.xml:4: .*land and bund give "02" different names')
        self.assertRegex(self.warnings[1], 'test.xml:6: .*"04"')

    def test_the_closed_shapes_allow_the_link(self):
        extra = """:Baum a owl:Class .
            :fachliche_Bedeutung___Baum a owl:ObjectProperty ; rdfs:domain :Baum ; rdfs:range :CharacterString ."""
        schemas = (EXAMPLE_SCHEMA, self.write("extra.ttl", PREFIXES + extra), self.write("land.csv", self.LIST))
        data = self.write("test.xml", okstra('<Baum gml:id="b"><fachliche_Bedeutung>02</fachliche_Bedeutung></Baum>'))
        job = self.prepare("tree", schemas, ("--cardinality", "none"), data)
        self.assertIn("terms/subject", job[1].read_text())
        self.assertIn("closed", job[0].read_text())
        self.assertEqual(self.violators(job), [[set()]])


class Translations(Case):
    TABLE = (
        "Term\ten\tnl-BE\tRemark\nBaum\ttree\tboom\tx\nLaenge\tlength\nLaenge___Abschnitt\tsection length\n"
        "okstra:Baumgattung.030\t\tloofboom\nhttp://okstraowl.org/def/2018/okstraowl#Achse\taxis\nMond\tmoon\n"
    )

    def test_each_way_to_name_a_term(self):
        graph = self.graph("ontology", self.write("labels.txt", self.TABLE.encode("utf-16")), *MODEL)
        for term, text, language in (
            ("Baum", "tree", "en"),
            ("Baum", "boom", "nl-be"),
            ("Achse", "axis", "en"),
            ("Laenge___Abschnitt_oder_Ast", "section length", "en"),
            ("Laenge___Achselement", "length", "en"),
            ("Baumgattung.030", "loofboom", "nl-be"),
        ):
            labels = graph.values("okstra:" + term, "rdfs:label")
            self.assertEqual([x.text for x in labels if x.language.lower() == language], [text], term)
        self.assertEqual(len(self.warnings), 1)
        self.assertRegex(self.warnings[0], 'labels.txt:7: .*"Mond"')

    def test_they_need_a_schema(self):
        self.assertIn("need the schema", self.refused("ontology", self.write("labels.csv", self.TABLE)))


class LanguageHeadings(Case):
    def test_capitals_make_no_other_language(self):
        table = self.write("t.csv", "TERM,EN,DE-CH\nStrasse,road,Landstrasse\n")
        written = self.run_program("ontology", EXAMPLE_SCHEMA, table)
        self.assertIn(b'"road"@en', written)
        self.assertIn(b'"Landstrasse"@de-CH', written)
