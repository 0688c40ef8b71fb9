"""A generated road network in the real stores. OKSTRA2RDF_SECTIONS sets its size."""
import os
import re
import subprocess
import sys
import unittest

from support.case import CORPUS, EXAMPLE
from support.load_case import LoadCase
from support.stores import Oxigraph, Virtuoso

GENERATOR = CORPUS.parent / "tools/make-dataset.py"
SECTIONS = int(os.environ.get("OKSTRA2RDF_SECTIONS", 200))
SCHEMA = CORPUS / "okstra/xsd/2.018.2/okstra.xsd"
NET = "http://example.org/net/"
NS = "http://okstraowl.org/def/2018/okstraowl#"
GEOF = "http://www.opengis.net/def/function/geosparql/"


@unittest.skipUnless(GENERATOR.exists(), "there is no generator beside the corpus")
class Network:
    def test_network(self):
        xml = subprocess.check_output([sys.executable, GENERATOR, "network", str(SECTIONS)], text=True)
        self.load(self.write("net.xml", xml), "-s", SCHEMA)
        lines = set(self.run_program("convert", "net.xml", "-s", SCHEMA, "-f", "ntriples").splitlines())
        self.assertEqual(self.graphs(), {NET: len(lines) + xml.count("srsName=")})

        lengths = re.findall(r'<okstra:Laenge uom="km">([\d.]+)<', xml)
        (row,) = self.store.select(f"SELECT (COUNT(*) AS ?n) (SUM(?km) AS ?sum) {{ ?s <{NS}Laenge___Abschnitt> ?km }}")
        self.assertEqual(int(row["n"]), SECTIONS)
        self.assertAlmostEqual(float(row["sum"]) / sum(map(float, lengths)), 1, places=5)
        following = f"<{NET}Abschnitt.7> <{NS}endet_bei_NP___Abschnitt> ?n . ?v <{NS}beginnt_bei_NP___Abschnitt> ?n"
        self.assertEqual(self.values(following), [f"{NET}Abschnitt.8"])
        self.assertEqual(self.values(f"<{NET}Netzknoten.9> <{NS}Knotenname___Netzknoten> ?v"), ["Kreuz Süd & Mühle 9"])
        position = re.search(r'"NK\.P\.9".*?<gml:pos[^>]*>([^<]*)', xml)[1]
        self.assertTrue(self.values(f"<{NET}NK.P.9> o2r:nativeWKT ?v")[0].endswith(f"25832> POINT({position})"))
        self.check_geometry(xml)

    def check_geometry(self, xml):
        """Only Oxigraph has geof: functions."""


class IntoVirtuoso(Network, LoadCase):
    kind = Virtuoso

    def test_the_ontology_is_not_stored_twice(self):
        size = len(self.graph("ontology", SCHEMA).triples)
        for _ in range(2):
            self.load(EXAMPLE, "-s", SCHEMA, "--with-ontology")
            self.assertEqual(self.store.count(NS.rstrip("#")), size)


class IntoOxigraph(Network, LoadCase):
    kind = Oxigraph

    def check_geometry(self, xml):
        """Against plane geometry on the source's UTM coordinates."""
        nodes = re.findall(r'"(NK\.P\.\d+)".*?<gml:pos[^>]*>(\S+) ([^<]*)', xml)
        places = {NET + name: complex(float(x), float(y)) for name, x, y in nodes}
        distances = {name: abs(place - places[f"{NET}NK.P.20"]) for name, place in places.items()}
        near = self.values(
            f"<{NET}NK.P.20> geo:asWKT ?a . ?node <{NS}Punktgeometrie___Netzknoten> ?v . ?v geo:asWKT ?b "
            f"FILTER(<{GEOF}distance>(?a, ?b, <http://www.opengis.net/def/uom/OGC/1.0/metre>) < 3000)"
        )
        self.assertGreater(len(near), 3)
        self.assertLessEqual({name for name, metres in distances.items() if metres < 2980}, set(near))
        self.assertLess(max(distances[name] for name in near), 3020)
        touching = self.values(
            f"<{NET}NK.P.20> geo:asWKT ?a . ?v <{NS}Liniengeometrie___Abschnitt> ?line . ?line geo:asWKT ?b "
            f"FILTER(<{GEOF}sfIntersects>(?a, ?b))"
        )
        self.assertEqual(touching, [f"{NET}Abschnitt.19", f"{NET}Abschnitt.20"])
