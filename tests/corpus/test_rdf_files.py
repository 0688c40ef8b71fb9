"""Other people's RDF files give the statements that rapper finds in them."""
from support.case import CORPUS, Case
from support.graph import Graph, Literal

SYNTAXES = {".ttl": "turtle", ".nt": "turtle", ".trig": "trig", ".rdf": "rdfxml"}


def folded(term):
    """rapper keeps the case of language tags in Turtle only."""
    return term._replace(language=term.language.lower()) if isinstance(term, Literal) and term.language else term


def without_blank_nodes(graph):
    return {tuple(map(folded, quad)) for quad in graph.quads if not any(str(term).startswith("_:") for term in quad)}


class RdfFiles(Case):
    def test_the_dutch_vocabularies(self):
        paths = [path for path in sorted((CORPUS / "dutch").rglob("*")) if path.suffix in SYNTAXES]
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                expected = Graph.parse(path.read_bytes(), SYNTAXES[path.suffix])
                quads = self.run_program("convert", path, "-f", "nquads")
                graph = Graph.parse(self.run_program("convert", "-", "-f", "nquads", input=quads), "nquads")
                self.assertEqual(len(graph.quads), len(expected.quads))
                self.assertEqual(without_blank_nodes(graph), without_blank_nodes(expected))
