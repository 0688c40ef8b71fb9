"""The ontology's header, its labels, and the profile OWL 2 DL."""
import gzip
import hashlib
import shutil

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.checking import MODEL
from support.graph import Graph, Literal
from support.owl_profile import dl_violations

XMI = ROOT / "examples/model.xmi"
ONTOLOGY = "http://okstraowl.org/def/2018/okstraowl"
VANN = "http://purl.org/vocab/vann/"
UNTYPED = f"""@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <{ONTOLOGY}#> .
:Integer a owl:Class . :Real a owl:Class . :Empfehlung a owl:Class . :Leistung a owl:Class .
:Menge a owl:ObjectProperty ; rdfs:domain :Empfehlung, :Leistung ; rdfs:range :Integer, :Real .
:Hinweis___Leistung a owl:ObjectProperty ; rdfs:domain :Leistung ; rdfs:range :GM_Curve .
"""


class Header(Case):
    def version(self, *arguments):
        return self.graph("ontology", *arguments).value(ONTOLOGY, "owl:versionIRI")

    def test_sources_options_and_flags(self):
        flags = ("--title", "Straßen", "--publisher", "Amt:1", "--license", "https://example.org/licence")
        graph = self.graph("ontology", XMI, "--keys", "classes", "--separator", "__", *flags)
        for predicate, value in {
            "dcterms:title": Literal("Straßen"),
            "dcterms:publisher": Literal("Amt:1"),
            "dcterms:license": "https://example.org/licence",
            "dcterms:source": Literal(f"model.xmi (SHA-256 {hashlib.sha256(XMI.read_bytes()).hexdigest()})"),
            "o2r:options": Literal("--keys classes --separator __"),
            VANN + "preferredNamespacePrefix": Literal("okstra"),
            VANN + "preferredNamespaceUri": Literal(ONTOLOGY + "#"),
        }.items():
            self.assertEqual(graph.value(ONTOLOGY, predicate), value)

    def test_other_sources_or_options_make_another_version(self):
        commented = self.write("model.xmi", XMI.read_text() + "<!-- checked -->")
        runs = [(XMI,), (commented,), MODEL, (EXAMPLE_SCHEMA,), (XMI, "--lists", "none"), (XMI, "--types", "boxed")]
        runs.append((*MODEL, "--profile", ROOT / "examples/profil.xml"))
        self.assertEqual(len({self.version(*run) for run in runs}), len(runs))

    def test_the_place_and_the_name_of_a_source_do_not(self):
        expected = self.run_program("ontology", *MODEL)
        shutil.copytree(EXAMPLE_SCHEMA, self.folder / "copy")
        self.assertEqual(self.run_program("ontology", XMI, "copy"), expected)
        self.run_program("schema", "add", XMI, "--name", "uml")
        self.run_program("schema", "add", "copy", "--name", "xsd")
        self.assertEqual(self.run_program("ontology", "uml", "xsd"), expected)
        packed = self.write("other.xmi.gz", gzip.compress(XMI.read_bytes()))
        self.assertEqual(self.version(packed, "copy"), Graph.parse(expected).value(ONTOLOGY, "owl:versionIRI"))

    def test_the_date_is_that_of_a_reproducible_build(self):
        undated = self.graph("ontology", XMI)
        self.environment.update(SOURCE_DATE_EPOCH="1709251199", TZ="Asia/Tokyo")
        day = Literal("2024-02-29", "xsd:date")
        self.assertEqual(self.graph("ontology", XMI).values(ONTOLOGY, "dcterms:issued"), {day})
        self.assertEqual(self.version(XMI), undated.value(ONTOLOGY, "owl:versionIRI"))
        self.assertEqual(undated.subjects("dcterms:issued"), set())
        self.assertEqual(self.convert(EXAMPLE, "--describe").value(":~dataset", "dcterms:issued"), day)
        self.environment["SOURCE_DATE_EPOCH"] = "2024-02-29"
        self.run_program("ontology", XMI, status=2)
        self.assertIn("SOURCE_DATE_EPOCH must be the seconds since 1970", self.log)

    def test_each_module_has_a_version_of_its_own(self):
        self.run_program("ontology", *MODEL, "--modules", "packages", "--title", "Roads", "-o", "out")
        fingerprints = set()
        for path in (self.folder / "out").glob("*.ttl"):
            graph = Graph.parse(path.read_bytes())
            (module,) = graph.subjects("rdf:type", "owl:Ontology")
            start, _, fingerprint = graph.value(module, "owl:versionIRI").rpartition("/")
            self.assertEqual((start, graph.value(module, "dcterms:title")), (module, Literal("Roads")))
            fingerprints.add(fingerprint)
        self.assertEqual(len(fingerprints), 1)


class Labels(Case):
    def test_they_are_words_in_german_and_english(self):
        graph = self.graph("ontology", *MODEL)
        self.assertEqual(
            graph.values("okstra:Abschnitt_oder_Ast", "rdfs:label"),
            {Literal("Abschnitt oder Ast", None, "de"), Literal("section or branch", None, "en")},
        )
        self.assertEqual(graph.value("okstra:Abschnitt_oder_Ast", "o2r:name"), Literal("Abschnitt_oder_Ast"))
        self.assertEqual([each for each in graph.objects("rdfs:label") if "_" in each.text or not each.language], [])
        self.assertIn("model-labelled", graph.value(ONTOLOGY, "rdfs:comment").text)

    def test_the_portable_ontology_has_them_too(self):
        graph = self.graph("ontology", *MODEL, "--preset", "portable")
        labels = {(each.text, each.language) for each in graph.objects("rdfs:label")}
        self.assertLessEqual({("beginnt bei NP", "de"), ("starts at zero point", "en")}, labels)

    def test_a_translation_wins_over_the_built_in_label_of_a_written_ontology(self):
        self.run_program("ontology", XMI, "-o", "first.ttl")
        graph = self.graph("ontology", "first.ttl", self.write("en.csv", "term;en\nAst;ramp\n"))
        self.assertEqual({each.text for each in graph.values("okstra:Ast", "rdfs:label")}, {"Ast", "ramp"})

    def test_the_table_has_each_name_once(self):
        lines = (ROOT / "mappings/labels/english.tsv").read_text().splitlines()
        rows = [line.split("\t") for line in lines if not line.startswith("#")]
        self.assertEqual(len(dict(rows)), len(rows))
        self.assertEqual([label for _, label in rows if not label or "_" in label], [])


class Profile(Case):
    def test_a_property_without_a_range_still_has_a_kind(self):
        graph = self.graph("ontology", self.write("old.ttl", UNTYPED))
        self.assertEqual(graph.values("okstra:Menge___Leistung", "rdf:type"), {"owl:DatatypeProperty"})
        self.assertIn("owl:AnnotationProperty", graph.values("okstra:Hinweis___Leistung", "rdf:type"))

    def test_it_is_owl_2_dl(self):
        old = self.write("old.ttl", UNTYPED)
        runs = [
            (*MODEL, "--title", "Roads", "--publisher", "https://example.org/", "--license", "CC0"),
            (*MODEL, "--preset", "okstraowl-2017", "--names", "uuid"),
            (old,),
            (old, "--properties", "global"),
        ]
        paths = [self.write(f"{i}.ttl", self.run_program("ontology", *run)) for i, run in enumerate(runs)]
        undeclared = self.write("full.ttl", paths[0].read_text() + "okstra:Ast rdfs:subClassOf okstra:Undeclared .")
        *good, bad = dl_violations(*paths, undeclared)
        self.assertEqual(good, [[]] * len(runs))
        self.assertIn("undeclared class", bad[0])
