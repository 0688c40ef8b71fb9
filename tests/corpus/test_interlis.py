import csv
import re
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import CORPUS
from support.interlis import Interlis

FOLDER = CORPUS / "interlis"


def attribute(element, name):
    return next((value for key, value in element.items() if key.split("}")[-1].upper() == name), None)


class RealInterlis(Interlis):
    def test_every_model(self):
        paths = sorted(FOLDER.glob("models/*/*.ili"))
        self.assertEqual(len(paths), 155)
        for path in paths:
            with self.subTest(path.name):
                self.run_program("ontology", path, "--strict", "-o", "out.ttl")
                subprocess.run(["rapper", "-q", "-c", "-i", "turtle", self.folder / "out.ttl"], check=True)

    def check_pair(self, row):
        folder = FOLDER / "pairs" / row["pair"]
        path = folder / row["transfer"]
        graph = self.convert(path, "-s", folder)
        self.assertEqual([each for each in self.warnings if not re.search("no CRS|line-attributes", each)], [])
        ontology = self.graph("ontology", folder)
        self.assertEqual(graph.undeclared_in(ontology), set())
        self.assertEqual({o for _, _, o in graph.triples if "#" in o[:200]} - ontology.subjects("rdf:type"), set())
        top = {name for name in graph.subjects("rdf:type") if "/" not in name} - {":~root"}
        links = {name for name in top if name.startswith(":~link")}
        self.assertEqual((len(top - links), len(links)), (int(row["objects_with_tid"]), int(row["links_without_tid"])))
        self.assertEqual(len(graph.subjects("dcterms:identifier")), int(row["baskets"]))
        # The table counts each surface of a 2.3 MultiSurface structure.
        shapes = [graph.value(node, "geo:asWKT").text for node in graph.subjects("geo:asWKT")]
        count = sum(max(1, wkt.count("((")) if row["interlis_version"] == "2.3" else 1 for wkt in shapes)
        self.assertEqual(count, int(row["geometries"]))
        references = [attribute(each, "REF") for each in ElementTree.parse(path).iter() if attribute(each, "REF")]
        targets = [
            o[1:].replace("%3A", ":")
            for s, p, o in graph.triples
            if "___" in p and isinstance(o, str) and re.fullmatch(":[^/]*", o) and not s.endswith("~link")
        ]
        self.assertEqual((len(targets), sorted(targets)), (int(row["refs"]), sorted(references)))
        self.assertEqual(self.validate(path, [folder], status=0), [])

    def test_every_pair(self):
        with open(FOLDER / "pairs/COUNTS.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                with self.subTest(row["pair"]):
                    self.check_pair(row)

    def test_roads_is_the_same_in_both_versions(self):
        old, new = (self.convert(next(FOLDER.glob(f"pairs/roads{version}/*.xtf"))) for version in (23, 24))
        self.assertGreater(len(old.triples), 180)
        # The two headers name different appendices of the manual.
        self.assertEqual({triple[:2] for triple in old.triples ^ new.triples}, {(":~root", "rdfs:comment")})
