"""What the axioms mean, as a reasoner sees it, and how they are cut into modules."""
import re
import xml.etree.ElementTree as ElementTree

from support.axioms import axioms
from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.checking import MODEL
from support.graph import Graph, Literal

XMI = ROOT / "examples/model.xmi"
PREFIXES = b"""@prefix : <http://okstraowl.org/def/2018/okstraowl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
"""


class Axioms(Case):
    def test_the_example_fits_and_what_cannot_be_is_inconsistent(self):
        ontology = self.run_program("ontology", *MODEL)
        data = self.run_program("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA, "-s", XMI, "--lists", "none")
        self.assertTrue(self.is_consistent(ontology, data))
        for fault in (
            b"<urn:a> a :Abschnitt, :Ast .",
            b"<urn:a> a :Baumgattung, :Seitenarm .",
            b"<urn:a> :Seitenarm___Abschnitt :Seitenarm.0, :Seitenarm.1 .",
            # Through the inverse end, the point would belong to two nodes.
            b"<urn:a> :hat_Nullpunkt___Netzknoten <urn:p> . <urn:b> :hat_Nullpunkt___Netzknoten <urn:p> ."
            b" [] a owl:AllDifferent ; owl:members ( <urn:a> <urn:b> ) .",
        ):
            self.assertFalse(self.is_consistent(ontology, PREFIXES, fault), fault)

    def test_inverse_ends_mirror_each_other(self):
        graph = self.graph("ontology", *MODEL)
        ends = graph.subjects("owl:inverseOf")
        self.assertIn("okstra:hat_Nullpunkt___Netzknoten", ends)
        for end in ends:
            self.assertEqual(graph.value(end, "owl:inverseOf", "owl:inverseOf"), end)
            self.assertEqual(graph.value(end, "owl:inverseOf", "rdfs:domain"), graph.value(end, "rdfs:range"))

    def test_flat_xsds_claim_no_disjoint_features(self):
        graph = self.graph("ontology", EXAMPLE_SCHEMA)
        members = {item for cell in graph.objects("owl:members") for item in graph.items(cell)}
        self.assertEqual(members, graph.subjects("rdfs:subClassOf", "o2r:KeyValue"))

    def test_units_and_ids(self):
        graph = self.graph("ontology", *MODEL)
        length = "okstra:Laenge___Abschnitt_oder_Ast"
        self.assertEqual(graph.value(length, "qudt:hasUnit"), "unit:KiloM")
        self.assertEqual(graph.value(length, "o2r:unit"), Literal("km"))
        opaque = self.graph("ontology", *MODEL, "--names", "uuid")
        for term in ("okstra:Abschnitt", length):
            identifier = graph.value(term, "o2r:xmiId").text
            self.assertIn(f'xmi:id="{identifier}"'.encode(), XMI.read_bytes())
            self.assertEqual(opaque.values("okstra:" + identifier, "rdfs:label"), graph.values(term, "rdfs:label"))


class Modules(Case):
    def modules(self, *options):
        """By their IRI, found as an OWL tool finds them."""
        self.run_program("ontology", *MODEL, "--modules", "packages", "-o", "out", *options)
        catalog = ElementTree.parse(self.folder / "out/catalog-v001.xml").getroot()
        return {e.get("name"): Graph.parse((self.folder / "out" / e.get("uri")).read_bytes()) for e in catalog}

    def test_each_imports_what_it_uses(self):
        for options in ((), ("--cardinality", "separate"), ("--properties", "global", "--types", "boxed")):
            modules = self.modules(*options)
            self.assertGreater(len(modules), 4)
            for iri, graph in modules.items():
                self.assertEqual(graph.subjects("rdf:type", "owl:Ontology"), {iri})
                closure = [iri]
                for member in closure:
                    closure += modules[member].objects("owl:imports") - set(closure)
                declared = set().union(*(modules[member].subjects("rdf:type") for member in closure))
                used = {t for triple in graph.triples for t in triple if str(t).startswith(("okstra:", "geo:", "o2r:"))}
                self.assertEqual(used - declared, set(), (iri, options))

    def test_together_they_say_what_the_single_file_says(self):
        def about_terms(graph):
            headers = graph.subjects("rdf:type", "owl:Ontology")
            return {axiom for axiom in axioms(graph) if axiom[0] not in headers}

        modules = self.modules("--cardinality", "separate")
        whole = set().union(*map(about_terms, modules.values()))
        self.assertEqual(whole, about_terms(self.graph("ontology", *MODEL)))
        for iri, graph in modules.items():
            self.assertTrue(iri.endswith("cardinalities") or not re.search(r"owl#\w*ardinality", graph.text), iri)
