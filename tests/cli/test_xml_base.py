"""Relative IRIs under an xml:base without a path, where rapper is wrong and Oxigraph is right."""
from support.case import Case

DOCUMENT = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://host#"
 xml:base="http://host">
<Road rdf:ID="a"><next rdf:resource="#b"/><next rdf:resource="http://host/#c"/><in rdf:resource=""/></Road>
</rdf:RDF>"""


class XmlBase(Case):
    def test_no_slash_is_added(self):
        ours = self.graph("convert", self.write("a.rdf", DOCUMENT))
        self.assertEqual(ours.values("http://host#a", "http://host#next"), {"http://host#b", "http://host/#c"})
        self.assertEqual(ours.triples, self.oxigraph(DOCUMENT, "application/rdf+xml").triples)
