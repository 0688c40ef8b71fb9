from support.axioms import OF_SOURCES
from support.case import CORPUS, Case
import html
import re
import unittest
import urllib.parse

XMI = CORPUS / "xmi"
CITYGML = "http://www.opengis.net/citygml/"
CORE = CITYGML + "3.0#"


def hierarchy(graph):
    """The classes of CityGML 3.0 with their named parents."""
    return {
        name: {parent for parent in graph.values(name, "rdfs:subClassOf") if not parent.startswith("_:")}
        for name in graph.subjects("rdf:type", "owl:Class")
        if name.startswith(CITYGML) and "/3.0#" in name
    }


def descendants(classes, root):
    children = {name for name, parents in classes.items() if root in parents}
    return children.union(*(descendants(classes, child) for child in children))


class RealExports(Case):
    def test_every_file_is_read(self):
        classes = {
            "CityGML_3.0.xml": 413,
            "CityGML_3.0_CityObjectGroup.xml": 8,
            "CityGML_3.0_Transportation.xml": 69,
            "IMGeo-2.2.xmi": 103,
            "imgeo-2.1.1.xsd": 30,
        }
        self.assertEqual({path.name for path in XMI.iterdir()} - {"SOURCES.md"}, set(classes))
        for name, count in classes.items():
            with self.subTest(name):
                others = [CORPUS / "citygml/xsd"] if name.endswith(".xsd") else []
                graph = self.graph("ontology", XMI / name, *others)
                own = graph.subjects("rdf:type", "owl:Class") & graph.subjects("rdfs:label")
                self.assertGreaterEqual(len({term for term in own if "imgeo" in term or not others}), count)
                self.assertEqual([line for line in self.warnings if "no schema defines" not in line], [])

    def test_citygml_is_the_same_from_uml_and_from_xsd(self):
        uml_graph = self.graph("ontology", XMI / "CityGML_3.0.xml", "--strict")
        xsd_graph = self.graph("ontology", CORPUS / "citygml/xsd", "--strict")
        uml, xsd = hierarchy(uml_graph), hierarchy(xsd_graph)
        features = descendants(uml, "geo:Feature")
        self.assertEqual(features, descendants(xsd, "geo:Feature"))
        self.assertEqual(len(features), 116)
        for name in uml.keys() & xsd.keys():
            self.assertEqual(uml[name], xsd[name], name)
            self.assertEqual(uml_graph.values(name, "o2r:abstract"), xsd_graph.values(name, "o2r:abstract"), name)
        # The XSDs have text where UML has code lists and enumerations, and no element for the other four.
        self.assertEqual(
            uml.keys() - xsd.keys() - descendants(uml, "o2r:KeyValue"),
            {CORE + name for name in ("CityModelMember", "DoubleOrNilReason", "NilReason", "XALAddress")},
        )
        self.assertEqual(xsd.keys() - uml.keys(), {CITYGML + "codelistmetadata/3.0#CodeListMetaData"})
        for name in features:
            self.assertLessEqual(xsd_graph.subjects("rdfs:domain", name), uml_graph.subjects("rdfs:domain", name))

    def test_a_module_finds_its_parents_in_the_xsds(self):
        graph = self.graph("ontology", XMI / "CityGML_3.0_CityObjectGroup.xml", CORPUS / "citygml/xsd", "--strict")
        member = CITYGML + "cityobjectgroup/3.0#groupMember___Role"
        self.assertEqual(graph.value(member, "rdfs:range"), CORE + "AbstractCityObject")
        self.assertEqual(len(graph.values(member, "o2r:xmiId")), 1)

    def test_real_association_classes(self):
        (data,) = (CORPUS / "citygml/v3").glob("ParkingGarage*")
        relations = []
        for source in (XMI / "CityGML_3.0.xml", CORPUS / "citygml/xsd"):
            graph = self.convert(data, "-s", source)
            self.assertEqual([line for line in self.warnings if "CRS" not in line], [])
            relations.append({triple for triple in graph.triples if triple[1].startswith(CORE + "relatedTo___")})
        self.assertEqual(relations[0], relations[1])
        self.assertEqual(len(relations[0]), 2 * data.read_text().count("<core:CityObjectRelation>"))


@unittest.skipUnless((CORPUS / "xmi-iso").is_dir(), "needs the exports of ISO/TC 211")
class Standards(Case):
    def test_each_class_of_iso_19103_is_written_or_named(self):
        path = CORPUS / "xmi-iso/iso-19103-xmi-2.1.xml"
        written = {name.split("#")[-1] for name in self.graph("ontology", path).subjects("rdf:type", "owl:Class")}
        named = re.search("become XSD datatypes or geometries: (.*)", self.log)[1].split(", ")
        kinds = "Class|DataType|Enumeration|Interface"
        names = re.findall(f'<element [^>]*xmi:type="uml:(?:{kinds})" name="([^"]+)"', path.read_text("cp1252"))
        self.assertGreater(len(names), 100)
        self.assertEqual({html.unescape(name) for name in names} - {*map(urllib.parse.unquote, written), *named}, set())

    def test_iso_19105_is_the_same_in_both_forms(self):
        def statements(*paths):
            """Restrictions are blank nodes, so each is replaced by what is said of it."""
            graph = self.graph("ontology", *paths, "--strict", *options)
            said = {
                node: {triple[1:] for triple in graph.triples if triple[0] == node}
                for node in graph.subjects("owl:onProperty")
            }
            named = (each for each in graph.triples if not each[0].startswith("_:") and each[1] not in OF_SOURCES)
            return {(subject, predicate, frozenset(said.get(value, [value]))) for subject, predicate, value in named}

        old, new = (CORPUS / f"xmi-iso/iso-19105-xmi-{version}.xml" for version in ("1.1", "2.1"))
        for options in ((), ("--names", "uuid", "--xmi-parts", "all")):
            expected = statements(new)
            self.assertGreater(len(expected), 150)
            self.assertEqual(statements(old), expected)
            self.assertEqual(statements(old, new), expected)

    def test_iso_19148_and_the_folder_are_read(self):
        graph = self.graph("ontology", CORPUS / "xmi-iso/iso-19148-xmi-1.1.xml")
        self.assertIn("47 classes", self.log)
        self.assertEqual(
            re.findall(r"warning: no schema defines the type (\w+)", self.log), ["Curve", "Point", "Geometry"]
        )
        self.assertEqual(len(self.warnings), 3)
        self.assertEqual(graph.value("http://example.org/def#height___WildlifeFence", "rdfs:range"), "xsd:double")
        self.run_program("ontology", CORPUS / "xmi-iso")
        self.assertIn("169 classes", self.log)
