"""The published okstraOWL, key tables and Fachbedeutungslisten."""
import csv
import subprocess
import sys

from support.case import CORPUS, Case
from support.graph import Graph, Literal

OKSTRA = CORPUS / "okstra"
PUBLISHED = OKSTRA / "okstraowl-2017.ttl"
SCHEMAS = ("-s", OKSTRA / "xsd/2.018.2/okstra.xsd", "-s", PUBLISHED)


class Published(Case):
    def test_with_the_xsds_of_2018(self):
        generator = [sys.executable, CORPUS.parent / "tools/make-dataset.py", "network", "200"]
        network = self.convert(subprocess.run(generator, stdout=subprocess.PIPE, check=True).stdout, *SCHEMAS)
        self.assertTrue(network.subjects("okstra:Laenge___Abschnitt_oder_Ast"))
        self.assertIn(
            "okstra:Zweig_der_Trennung.0", network.objects("okstra:getrennt_verlaufende_Fahrbahn___Abschnitt")
        )
        survey = self.convert(OKSTRA / "instances/beispiel.xml", *SCHEMAS)
        self.assertIn("okstra:Baumgattung.030", survey.objects("okstra:Baumgattung___Baum"))
        ontology = self.graph("ontology", *SCHEMAS[1::2], "--cardinality", "none")
        self.assertEqual(ontology.value("okstra:Bezeichnung___Achse", "rdf:type"), "owl:DatatypeProperty")
        self.assertEqual(ontology.value("okstra:Bezeichnung___Achse", "rdfs:range"), "xsd:string")
        self.assertEqual(network.undeclared_in(ontology) | survey.undeclared_in(ontology), set())

    def test_the_preset_gives_its_terms_without_its_faults(self):
        namespace = "http://okstraowl.org/def/2017/okstraowl#"
        ours = self.graph(
            "ontology", PUBLISHED, OKSTRA / "xsd/2.016", "--preset", "okstraowl-2017", "--namespace", namespace
        )
        terms = Graph.parse(PUBLISHED.read_bytes()).subjects("rdf:type")
        self.assertGreater(len(terms & ours.subjects("rdf:type")), 0.99 * len(terms))
        self.assertIn(namespace + "Abschnitt>", ours.text)
        self.assertNotIn("GM_Curve", ours.text)
        self.assertEqual([s for s in ours.subjects("rdfs:domain") if len(ours.values(s, "rdfs:domain")) > 1], [])


class Tables(Case):
    def test_key_tables(self):
        document = OKSTRA / "instances/key-tables-1.009.xml"
        graph = self.graph("ontology", OKSTRA / "xsd/1.009", document)
        entries = document.read_bytes().count(b"<okstra:Kennung>")
        self.assertEqual(len(graph.subjects("skos:notation")) + len(self.warnings), entries)
        self.assertEqual(graph.value("okstra:Achselementtyp.12", "rdfs:label"), Literal("Klothoide", None, "de"))

    def test_each_code_of_each_list_is_a_concept(self):
        for path in sorted((OKSTRA / "fachbedeutungen").glob("*.csv")):
            with open(path, encoding="cp1252", newline="") as file:
                codes = {row["Fachbedeutung"].strip() for row in csv.DictReader(file, delimiter=";")} - {""}
            self.assertEqual({code.text for code in self.graph("ontology", path).objects("skos:notation")}, codes)

    def test_real_data_finds_its_concepts(self):
        path = OKSTRA / "fachbedeutungen/fb-Sachsen-Anhalt-27.csv"
        graph = self.convert(OKSTRA / "instances/beispiel.xml", "-s", path)
        coded = {s for s, p, _ in graph.triples if "fachliche_Bedeutung" in p or "Textbedeutung" in p}
        self.assertTrue(coded)
        self.assertEqual(graph.subjects("dcterms:subject"), coded)
