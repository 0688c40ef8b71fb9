"""Real COINS containers, and the published mappings against the real vocabularies."""
import re
import subprocess
import zipfile

from support.case import CORPUS, Case
from support.graph import Graph, Literal
from support.mappings import CBNL, PUBLISHED, published_rows

EXAMPLE = CORPUS / "dutch/coins/voorbeeldcontainer-6.ccr"
COINS = "http://www.coinsweb.nl/cbim-2.0.rdf#"
ABSTRACT = {
    "Abschnitt_oder_Ast",
    "Fahrzeug_Rueckhaltesystem",
    "Festpunkt",
    "Hoehenfestpunkt",
    "Kreuzung",
    "Strassenkante",
    "Strassenknoten",
}


def entry(container, name):
    with zipfile.ZipFile(container) as archive:
        return archive.read(name)


class Containers(Case):
    def test_the_objects_have_their_geometries(self):
        graph = self.graph("convert", EXAMPLE)
        self.assertEqual(self.warnings, [])
        self.assertLessEqual(Graph.parse(entry(EXAMPLE, "bim/testdata_211.ttl")).triples, graph.triples)
        objects = graph.subjects("geo:hasGeometry") & graph.subjects(COINS + "name")
        shapes = {graph.value(name, COINS + "description").text: graph.wkt(name) for name in objects}
        self.assertEqual(
            {name: re.match(r"<.*/28992> (\w+) Z ?\(+(\d+\.\d\d)", wkt).groups() for name, wkt in shapes.items()},
            {
                "Viaduct": ("MULTIPOLYGON", "195479.28"),
                "Voegovergang": ("MULTILINESTRING", "195478.13"),
                "Lichtmast": ("POINT", "195496.38"),
            },
        )

    def test_a_container_in_rdf_xml_without_documents(self):
        path = CORPUS / "dutch/coins/COINS_rijnland.ccr"
        expected = Graph.parse(entry(path, "bim/content.rdf"), "rdfxml")
        # rapper adds a slash to a base that has no path, which RFC 3986 does not.
        expected = Graph(expected.text.replace("<http://default/>", "<http://default>"))
        self.assertEqual(self.graph("convert", path).triples, expected.triples)


class Mappings(Case):
    def assert_objects_exist(self, name, vocabulary):
        for row in published_rows(name):
            self.assertIn((row.object, "rdf:type", "owl:Class"), vocabulary)
            labels = vocabulary.values(row.object, "rdfs:label")
            self.assertIn(row.label, {" ".join(label.text.split()) for label in labels}, row)

    def test_every_cbnl_iri_exists(self):
        vocabulary = Graph.parse((CORPUS / "dutch/cbnl-1/def_concept.ttl").read_bytes())
        self.assert_objects_exist("okstra-cbnl", vocabulary)
        self.assertIn((CBNL + "CB02645", "rdfs:label", Literal("Middenas", None, "nl-NL")), vocabulary)

    def test_every_otl_iri_exists(self):
        library = entry(EXAMPLE, "bim/repository/20180131_otl22_acceptatie_definitief.ttl")
        wanted = tuple({f"<{row.object}> " for row in published_rows("okstra-otl")})
        # Most of its 400,000 statements are of no interest, and reading them all in Python takes long.
        lines = subprocess.run(
            ["rapper", "-q", "-i", "turtle", "-", "x:"], input=library, stdout=subprocess.PIPE, check=True
        ).stdout.decode()
        self.assert_objects_exist(
            "okstra-otl", Graph("\n".join(line for line in lines.split("\n") if line.startswith(wanted)))
        )

    def test_every_okstra_iri_exists(self):
        """The XSD of 2.018 has no abstract classes and no key values, so those come from okstraOWL."""
        xsd, owl = CORPUS / "okstra/xsd/2.018.2", CORPUS / "okstra/okstraowl-2017.ttl"
        declared = [
            set(re.findall(r"(?m)^<http://okstraowl.org/def/2018/okstraowl#([^>]*)> \S*#type> ", text.decode()))
            for text in (self.run_program("ontology", *sources, "-f", "ntriples") for sources in ([xsd], [xsd, owl]))
        ]
        names = {row.subject.split(":")[1] for name in PUBLISHED for row in published_rows(name)}
        self.assertEqual(names - declared[1], set())
        self.assertEqual({name.split(".")[0] for name in names if "___" not in name} - declared[0], ABSTRACT)
