import re
import xml.etree.ElementTree as ElementTree

from support.case import CORPUS, Case
from support.graph import Graph, Literal

INSTANCES = CORPUS / "okstra/instances"
XSD = CORPUS / "okstra/xsd"
SCHEMAS = ((), ("-s", XSD / "2.018.2/okstra.xsd"))


class RealData(Case):
    def test_geometry_properties_do_not_go_to_the_class_named_before_them(self):
        ontology = self.run_program("ontology", XSD / "1.015")
        self.assertIn(b"okstra:dargestellt_von_Punkt___Achshauptpunkt ", ontology)
        self.assertNotIn(b"dargestellt_von_Punkt___OKSTRA_Objekt", ontology)

    def test_beispiel(self):
        members = [
            member[0]
            for member in ElementTree.parse(INSTANCES / "beispiel.xml").getroot()
            if member.tag.endswith("featureMember")
        ]
        features = {":" + member.get("{http://www.opengis.net/gml/3.2}id"): member for member in members}
        for schema in SCHEMAS:
            with self.subTest(schema):
                graph = self.convert(INSTANCES / "beispiel.xml", *schema)
                self.assertEqual(len(self.warnings), len(schema) // 2)
                self.assertIn("http://okstraowl.org/def/2022/okstraowl#", graph.text)
                self.assertEqual(len(features), 77)
                for name, member in features.items():
                    self.assertEqual(graph.value(name, "rdf:type"), "okstra:" + member.tag.split("}")[1])
                placed = graph.subjects("geo:hasGeometry") & features.keys()
                self.assertEqual(len(placed), 69)
                for name in placed:
                    self.assertRegex(graph.wkt(name), r"^<http://www.opengis.net/def/crs/EPSG/0/5674> [A-Z ]+\(+448")
                relations = [p for s, p, o in graph.triples if s in features and o in features]
                self.assertEqual(len(relations), 32)
                texts = {o.text for _, _, o in graph.triples if isinstance(o, Literal)}
                self.assertTrue(any("1500€" in text for text in texts))
                self.assertIn(Literal("030"), graph.objects("okstra:Baumgattung___Baum"))

    def test_the_point_of_the_format_notes_in_crs84(self):
        graph = self.convert(INSTANCES / "beispiel.xml")
        moved = self.convert(INSTANCES / "beispiel.xml", "--crs", "CRS84")
        node = next(
            s
            for s, _, o in sorted(graph.triples, key=str)
            if isinstance(o, Literal) and re.search(r"\(4481827.2026 5739921.51898", o.text)
        )
        longitude, latitude = map(float, re.findall(r"[\d.]+", moved.value(node, "geo:asWKT").text)[:2])
        self.assertAlmostEqual(longitude, 11.734795, places=6)
        self.assertAlmostEqual(latitude, 51.787874, places=6)

    def test_no_text_of_any_file_is_lost(self):
        for path in sorted(INSTANCES.glob("*.xml")):
            source = {
                node.text.strip()
                for node in ElementTree.parse(path).iter()
                if "okstra" in node.tag and node.text and node.text.strip()
            }
            for schema in SCHEMAS:
                with self.subTest(path.name, schema=schema):
                    graph = self.convert(path, *schema)
                    written = {o.text.strip() for _, _, o in graph.triples if isinstance(o, Literal)}
                    self.assertEqual(source - written, set())

    def test_key_tables_with_their_own_schema(self):
        graph = self.convert(INSTANCES / "key-tables-1.009.xml", "-s", XSD / "1.009")
        self.assertEqual(self.warnings, [])
        self.assertEqual(graph.value("okstra:Achselementtyp.12", "rdfs:label"), Literal("Klothoide", None, "de"))


class RealSchemas(Case):
    def test_the_old_schemas_say_more(self):
        for version in ("1.009", "1.012", "1.015"):
            with self.subTest(version):
                graph = self.graph("ontology", XSD / version)
                self.assertEqual(self.warnings, [])
                self.assertIn(("okstra:Abschnitt", "rdfs:subClassOf", "okstra:Abschnitt_oder_Ast"), graph)
                begins = "okstra:beginnt_bei_NP___Abschnitt_oder_Ast"
                self.assertEqual(graph.value(begins, "rdfs:range"), "okstra:Nullpunkt")
                self.assertEqual(graph.value(begins, "owl:inverseOf", "rdfs:domain"), "okstra:Nullpunkt")

    def test_all_classes_are_declared(self):
        for version, count in (("2.016", 1077), ("2.018.2", 1518)):
            with self.subTest(version):
                graph = self.graph("ontology", XSD / version)
                self.assertEqual(self.warnings, [])
                classes = {name for name in graph.subjects("rdf:type", "owl:Class") if name.startswith("okstra:")}
                self.assertEqual(len(classes - {"okstra:OKSTRAMetaDaten", "okstra:KoordinatenMetadaten"}), count)

    def test_consistent_with_converted_data(self):
        namespace = ("--namespace", "http://okstraowl.org/def/2018/okstraowl#")
        ontology = self.run_program("ontology", XSD / "2.018.2")
        data = self.run_program("convert", INSTANCES / "beispiel.xml", *SCHEMAS[1], *namespace)
        self.assertEqual(Graph.parse(data).undeclared_in(Graph.parse(ontology)), set())
        self.assertTrue(self.is_consistent(ontology, data))
        self.assertFalse(self.is_consistent(ontology, data, b":Baum_57327 okstra:Baumgattung___Baum 'another' ."))
