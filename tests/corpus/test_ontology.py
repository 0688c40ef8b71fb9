"""The ontology of the real XSD with the published okstraOWL."""
import re

from support.case import CORPUS, EXAMPLE, Case
from support.graph import Graph
from support.owl_profile import dl_violations

XSD = CORPUS / "okstra/xsd"
SOURCES = (XSD / "2.018.2/okstra.xsd", CORPUS / "okstra/okstraowl-2017.ttl")
TRANSLATED = ("Strassennetz", "Kreuzungen", "Bauliche_Strasseneigenschaften", "Flaechenmodell", "Bauwerke", "Entwurf")


def inverses(graph):
    return {(subject, value) for subject, predicate, value in graph.triples if predicate == "owl:inverseOf"}


class RealOntology(Case):
    def test_structures_of_2018_and_of_2017(self):
        graph = self.graph("ontology", *SOURCES)
        children, deprecated = graph.subjects("rdfs:subClassOf", "okstra:Teilbauwerk"), graph.subjects("owl:deprecated")
        self.assertEqual(
            children & deprecated, {"okstra:Laermschutzbauwerk", "okstra:Stuetzbauwerk", "okstra:Tunnel_Trogbauwerk"}
        )
        self.assertLessEqual({"okstra:Tunnel", "okstra:Trogbauwerk", "okstra:Stuetzkonstruktion"}, children)
        self.assertEqual(deprecated & self.graph("ontology", SOURCES[0]).subjects("rdf:type"), set())
        self.assertIn(("okstra:hat_Achselement___Achse", "okstra:gehoert_zu_Achse___Achselement"), inverses(graph))
        leading = {s for s, p, o in graph.triples if p == "rdfs:range" and o in deprecated}
        self.assertEqual(leading - deprecated, set(), "no current property leads to a deprecated class")

    def test_it_is_owl_2_dl_and_consistent_with_data(self):
        ontology = self.run_program("ontology", *SOURCES)
        self.assertEqual(dl_violations(self.write("full.ttl", ontology)), [[]])
        self.assertTrue(
            self.is_consistent(ontology, self.run_program("convert", EXAMPLE, "-s", SOURCES[0], "-s", SOURCES[1]))
        )

    def test_presumed_inverses_are_those_that_the_old_xsds_name(self):
        for version in ("1.012", "1.015"):
            named = self.graph("ontology", XSD / version)
            presumed = inverses(
                self.graph("ontology", self.write("bare.nt", re.sub(".*#inverseOf>.*", "", named.text)))
            )
            self.assertEqual(presumed - inverses(named), set())
            self.assertGreater(len(presumed), 0.75 * len(inverses(named)))

    def test_english_labels_are_complete(self):
        self.run_program("ontology", SOURCES[0], "--modules", "packages", "-o", "out")
        for package in TRANSLATED:
            graph = Graph.parse((self.folder / f"out/S_{package}.ttl").read_bytes())
            labelled = {s for s, p, label in graph.triples if p == "rdfs:label" and label.language == "en"}
            terms = graph.subjects("rdf:type", "owl:Class") | graph.subjects("rdfs:domain")
            self.assertEqual(terms - labelled, set(), package)
