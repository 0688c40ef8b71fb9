"""The mappings in mappings/."""
import collections

from support.case import EXAMPLE, ROOT, Case
from support.graph import Graph
from support.mappings import CBNL, OTL, PUBLISHED, published_rows


class PublishedMappings(Case):
    def test_the_turtle_is_current(self):
        """To renew it: okstra2rdf align --reviewed mappings/NAME.sssom.tsv -o mappings/NAME.ttl"""
        for name in PUBLISHED:
            turtle = (ROOT / f"mappings/{name}.ttl").read_bytes()
            made = self.graph("align", "--reviewed", ROOT / f"mappings/{name}.sssom.tsv")
            self.assertEqual(Graph.parse(turtle).triples, made.triples)
            matches = {triple for triple in made.triples if triple[1].startswith("skos:")}
            self.assertEqual(matches, {row[:3] for row in published_rows(name)})

    def test_the_rows(self):
        for name, least in (("okstra-cbnl", 150), ("okstra-otl", 100)):
            rows = published_rows(name)
            pairs = collections.Counter((row.subject, row.object) for row in rows)
            self.assertGreaterEqual(len(pairs), least)
            self.assertEqual(max(pairs.values()), 1)
            self.assertEqual({row.comment for row in rows}, {"model-labelled"})
            kinds = {f"skos:{kind}Match" for kind in ("close", "broad", "narrow", "related")}
            self.assertEqual({row.predicate for row in rows}, kinds)

    def test_they_type_the_example(self):
        graph = self.graph("link", "mapped", EXAMPLE, "--mapping", "okstra-cbnl", "--mapping", "okstra-otl")
        self.assertEqual(graph.values("http://example.org/netz/Achse.1", "rdf:type"), {CBNL + "CB02645"})
        self.assertIn(("http://example.org/netz/Abschnitt.1", "rdf:type", OTL + "IN00025"), graph)
