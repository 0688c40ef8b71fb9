"""Real files raise no false alarms."""
import subprocess
import sys

from support.case import CORPUS
from support.checking import Checking

OKSTRA = CORPUS / "okstra"
XSD = OKSTRA / "xsd/2.018.2/okstra.xsd"


class RealFiles(Checking):
    def test_okstra(self):
        (finding,) = self.validate(OKSTRA / "instances/beispiel.xml", [XSD], *OKSTRA.glob("instances/*.excerpt.xml"))
        self.assertRegex(finding.file, "beispiel-wfs.excerpt.xml$")
        self.assertEqual(finding.check, "reference", "the excerpt was cut there")
        self.validate(OKSTRA / "instances/beispiel.cte", [XSD], status=0)
        self.assertIn("a Baum has values with no name", self.log)
        self.validate(OKSTRA / "instances/key-tables-1.009.xml", [OKSTRA / "xsd/1.009"], status=0)

    def test_with_the_published_ontology(self):
        generator = CORPUS.parent / "tools/make-dataset.py"
        made = [
            self.write(f"{kind}.xml", subprocess.check_output([sys.executable, generator, kind, "120"]))
            for kind in ("network", "survey")
        ]
        (finding,) = self.validate(OKSTRA / "instances/beispiel.xml", [XSD, OKSTRA / "okstraowl-2017.ttl"], *made)
        self.assertRegex(finding.message, r'_Hoehe has no value "1700" \(the data is newer than the schema\)')

    def test_interlis_and_citygml(self):
        for folder in sorted(path for path in (CORPUS / "interlis/pairs").iterdir() if path.is_dir()):
            for path in folder.glob("*.x[tm][fl]"):
                with self.subTest(path.name):
                    self.validate(path, [folder], status=0)
        for version in "23":
            schema = CORPUS / f"citygml/xsd/citygml/{version}.0"
            self.validate(CORPUS / f"citygml/v{version}", [schema], status=0)

    def test_the_polygons_that_gdal_faults_too(self):
        findings = self.validate(CORPUS / "gml/large/xplan52-LA22.xml", [])
        self.assertEqual([each.object[4:12] for each in findings], ["8628d73e", "617031fe", "88a8e871", "d7819766"])

    def test_the_published_profile(self):
        ontology = self.graph("ontology", OKSTRA / "xsd/1.015", "--profile", OKSTRA / "profiles/profil.xml")
        classes = ontology.subjects("rdf:type", "owl:Class")
        chosen = {"okstra:Abschnitt", "okstra:Achse", "okstra:Strassenbezeichnung"}
        self.assertEqual(classes & {*chosen, "okstra:Verbotene_Fahrbeziehung_NP", "okstra:Unfall"}, chosen)
        self.assertEqual(ontology.value("okstra:Quelle_der_Information_Land.05", "rdfs:label").text, "Deutsche Bahn AG")
        named = {o for _, _, o in ontology.triples if isinstance(o, str) and o.startswith("okstra:")}
        self.assertEqual(named - ontology.subjects("rdf:type"), set())
