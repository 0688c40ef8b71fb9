"""The real CTE file against its XML twin, and IFC."""
import collections
import math
import re

from support.case import CORPUS, Case
from support.graph import Literal
from support.step import distance_to_line, vertices

INSTANCES = CORPUS / "okstra/instances"
XSD = ("-s", CORPUS / "okstra/xsd/2.018.2/okstra.xsd")
IFC = CORPUS / "ifc"
EXPRESS = IFC / "IFC4x1_RC3.exp"
IFC_TERM = "http://example.org/def/IFC4X1#"


def features(graph):
    """By class, and in the order of their ids, which is the same in both files."""
    found = collections.defaultdict(list)
    for subject, predicate, name in graph.triples:
        if predicate == "rdf:type" and name.startswith("okstra:") and re.fullmatch(r":\w+", subject):
            found[name].append(subject)
    return {name: sorted(ids, key=lambda text: int(re.search(r"\d+$", text)[0])) for name, ids in found.items()}


class Twins(Case):
    def compare(self, *schema):
        self.cte = self.convert(INSTANCES / "beispiel.cte", *schema)
        self.xml = self.convert(INSTANCES / "beispiel.xml", *schema)
        ours, theirs = features(self.cte), features(self.xml)
        self.assertEqual({n: len(ids) for n, ids in ours.items()}, {n: len(ids) for n, ids in theirs.items()})
        self.twin = {a: b for name in ours for a, b in zip(ours[name], theirs[name])}
        self.assertEqual(len(self.twin), 77)
        self.assertEqual(sum(self.compare_geometry(*pair) for pair in self.twin.items()), 69)
        return sum(self.compare_values(*pair) for pair in self.twin.items())

    def compare_geometry(self, ours, theirs):
        if not self.xml.values(theirs, "geo:hasGeometry"):
            return False
        a, b = self.cte.wkt(ours), self.xml.wkt(theirs)
        self.assertEqual(a[: a.index("(")], b[: b.index("(")])
        self.assertEqual(len(vertices(a)), len(vertices(b)))
        self.assertLess(max(map(math.dist, vertices(a), vertices(b))), 0.001, ours)
        return True

    def compare_values(self, ours, theirs):
        """Returns the number of named values."""
        count = 0
        for (subject, name), values in self.cte.index.items():
            if subject != ours or not name.startswith("okstra:") or name.startswith("okstra:argument_"):
                continue
            expected = self.xml.values(theirs, name)
            self.assertEqual(len(values), len(expected), name)
            for value in values:
                count += 1
                other = next(iter(expected))
                if isinstance(value, Literal) and value.datatype == "xsd:double":
                    self.assertAlmostEqual(float(value.text), float(other.text), delta=0.0005)
                elif isinstance(value, str) and value.startswith(ours + "/"):
                    count += self.compare_values(value, other)
                elif not self.cte.values(value, "geo:asWKT"):
                    self.assertIn(self.twin.get(value, value), expected, name)
        return count

    def test_with_the_xsd(self):
        self.assertGreaterEqual(self.compare(*XSD), 425)

    def test_with_the_published_ontology_too(self):
        self.assertGreaterEqual(self.compare(*XSD, "-s", CORPUS / "okstra/okstraowl-2017.ttl"), 425)
        self.assertIn("okstra:Art_Boeschung.6", self.cte.objects("okstra:Art_Boeschung___Boeschung"))

    def test_geometry_needs_no_schema(self):
        graph = self.convert(INSTANCES / "beispiel.cte")
        self.assertEqual(len(graph.subjects("geo:hasGeometry")), 69)
        self.assertTrue(all("/5674> " in wkt.text for wkt in graph.objects("geo:asWKT")))


class Ifc(Case):
    def test_all_entities_and_instances(self):
        ontology = self.graph("ontology", EXPRESS)
        entities = {IFC_TERM + name for name in re.findall(r"(?m)^ENTITY (\w+)", EXPRESS.read_text())}
        self.assertEqual(len(entities & ontology.subjects("rdf:type", "owl:Class")), 801)
        for name in ("horizontal-alignment.ifc", "vertical-alignment.ifc", "sectioned-solid.ifc"):
            graph = self.convert(IFC / name, "-s", EXPRESS, "--source-crs", "EPSG:25832")
            self.assertEqual(self.warnings, [])
            self.assertNotIn("argument_", graph.text)
            for number, keyword in re.findall(r"(?m)^#(\d+)= (\w+)", (IFC / name).read_text()):
                self.assertEqual(graph.value(":" + number, "rdf:type").upper(), (IFC_TERM + keyword).upper())
            self.assertEqual({term for term in graph.undeclared_in(ontology) if "step#" not in term}, set())
            self.assertEqual(graph.subjects("geo:hasGeometry"), graph.subjects("rdf:type", IFC_TERM + "IfcAlignment"))

    def test_each_segment_reaches_the_start_of_the_next(self):
        """Each segment is converted alone, so that nothing but our evaluation gives its end."""
        text = re.sub(r"#9= IFCMAPCONVERSION.*", "", (IFC / "horizontal-alignment.ifc").read_text())
        records = dict(re.findall(r"(#\d+)= (.*);", text))
        chains = [chain.split(",") for chain in re.findall(r"2DHORIZONTAL\(0\.,\((.*)\)\)", text)]
        alone = "".join(
            f"#1{n[1:]}00=IFCALIGNMENT($,$,$,$,$,$,$,#1{n[1:]}01,$);#1{n[1:]}01=IFCALIGNMENTCURVE(#1{n[1:]}02,$,$);"
            f"#1{n[1:]}02=IFCALIGNMENT2DHORIZONTAL(0.,({n}));"
            for chain in chains
            for n in chain
        )
        graph = self.convert(self.write("alone.ifc", text.replace("DATA;", "DATA;" + alone)))
        gaps = []
        for alignment, chain in enumerate(chains, 22):
            for segment, following in zip(chain, chain[1:]):
                curve = records[re.search(r"#\d+", records[following])[0]]
                start = [float(n) for n in re.findall(r"-?\d+\.\d*", records[re.search(r"#\d+", curve)[0]])]
                gaps.append(math.dist(vertices(graph.wkt(f":1{segment[1:]}00"))[-1], start))
                self.assertLess(distance_to_line(start, vertices(graph.wkt(f":{alignment}"))), 0.001)
        self.assertEqual(len(gaps), 17)
        self.assertLess(max(gaps), 0.01, gaps)

    def test_inches_and_degrees(self):
        line = vertices(self.convert(IFC / "sectioned-solid.ifc").wkt(":373"))
        self.assertAlmostEqual(sum(map(math.dist, line, line[1:])), (2965.68 + 4320) * 0.0254, delta=0.01)
