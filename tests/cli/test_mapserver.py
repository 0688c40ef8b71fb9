"""Reading a real WFS."""
import re
import shlex
import subprocess
import urllib.request

from support.services import MapServer, ServiceCase
from support.wkt import points

GET_TREES = "?SERVICE=WFS&VERSION=2.0.0&REQUEST=GetFeature&TYPENAMES=Baum"


def ids(triples):
    return {match[1] for line in triples if (match := re.match(r"<[^>]*/(\w+\.\d+)> <[^>]*[#/]nr", line))}


class MapServerTest(ServiceCase):
    @classmethod
    def setUpClass(cls):
        cls.service = MapServer(Baum=10000, Schild=5, Mast=2)
        cls.addClassCleanup(cls.service.close)

    def setUp(self):
        super().setUp()
        self.requests = self.service.server.requests
        self.requests.clear()

    def test_pages_of_500_give_the_graph_of_the_one_piece_answer(self):
        paged = self.triples(self.service.url + GET_TREES + "&COUNT=500", "--base", "urn:x/", "--strict")
        self.assertIn("note: the URL's count of 500 is the size of a page; all pages are fetched", self.log)
        starts = [int(request.parameters.get("STARTINDEX", 0)) for request in self.requests]
        self.assertEqual(starts, list(range(0, 10000, 500)))
        with urllib.request.urlopen(self.service.url + GET_TREES) as answer:
            whole = self.triples(self.write("whole.xml", answer.read()), "--base", "urn:x/", "--strict")
        self.assertEqual(len(ids(whole)), 10000)
        self.assertTrue(paged == whole, set(paged) ^ set(whole))

    def test_version_1_1_is_paged_by_index_past_a_limit_below_the_page_size(self):
        url = self.service.url + "/3?service=wfs&version=1.1.0&request=GetFeature&typeName=Schild"
        triples = self.triples(url, "--page-size", 4, "--strict")
        self.assertEqual(ids(triples), {f"Schild.{number}" for number in range(5)})
        self.assertEqual(len(triples), len(set(triples)))
        self.assertTrue(triples[0].startswith("<http://example.org/127.0.0.1-wfs-3/Schild.0"), triples[0])

    def test_geometries_that_all_have_one_id(self):
        service = MapServer(has_ids=False, row=2, Baum=5)
        self.addCleanup(service.close)
        paged = self.triples(service.url + GET_TREES, "--page-size", 2, "--base", "urn:x/")
        with urllib.request.urlopen(service.url + GET_TREES) as answer:
            whole = self.write("whole.xml", answer.read())
        self.assertEqual(paged, self.triples(whole, "--base", "urn:x/"))
        graph = self.convert(whole)
        eastings = [points(graph.wkt(f":~{number}"))[0][0] for number in range(1, 6)]
        self.assertEqual(eastings, [500000, 500010, 500000, 500010, 500000])

    def test_each_type_has_its_own_entry_in_the_catalogue(self):
        url = self.service.url + "?SERVICE=WFS&VERSION=2.0.0&REQUEST=DescribeFeatureType"
        for query in ("&TYPENAME=Mast&key=secret", "&TYPENAME=Schild", "&secret&typeName=Mast", ""):
            self.run_program("schema", "add", url + query)
        origins = [line.split("\t")[-1] for line in self.run_program("schema", "list").decode().splitlines()]
        self.assertEqual(origins, [self.service.url + query for query in ("?TYPENAME=Mast", "?TYPENAME=Schild", "")])
        self.run_program("validate", self.service.url + "?SERVICE=WFS", "--type", "Mast,Schild", "--strict")
        self.assertIn("valid: 7 objects, 0 findings", self.log)

    def test_a_bare_url_lists_the_types(self):
        self.assertIn("WFS with 3 types; choose with --type", self.refused("convert", self.service.url, status=2))
        listed = re.findall(r"note: type (.*)", self.log)
        self.assertEqual(listed, ["ms:Baum (Each Baum)", "ms:Schild (Each Schild)", "ms:Mast (Each Mast)"])

    def test_several_types_are_one_data_set_and_need_no_prefix(self):
        url = self.service.url + "/3?SERVICE=WFS"
        query = "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?f geo:hasGeometry ?shape } } GROUP BY ?g"
        rows = self.run_program("query", query, url, "--type", "schild", "--type", "ms:Mast,Schild", "-f", "csv")
        self.assertEqual(rows.decode().split(), ["g,n", "http://example.org/127.0.0.1-wfs-3/,7"])

    def test_one_feature_has_the_iri_that_it_has_among_all(self):
        query = "?SERVICE=WFS&VERSION=2.0.0&REQUEST=GetFeature&STOREDQUERY_ID=urn:ogc:def:query:OGC-WFS::GetFeatureById"
        one = self.triples(self.service.url + query + "&ID=Mast.1")
        self.assertEqual(ids(one), {"Mast.1"})
        self.assertTrue(one[0].startswith("<http://example.org/127.0.0.1-wfs/Mast.1"), one[0])

    def test_the_suggested_schema_has_all_types(self):
        url = self.service.url + "?SERVICE=WFS"
        self.triples(url, "--type", "Mast,Schild")
        self.run_program(*shlex.split(re.search("run: okstra2rdf (.*)", self.log)[1]))
        self.run_program("validate", url, "--type", "Baum,Mast", "--bbox", "499995,5699995,500005,5700005")
        self.assertIn("valid: 2 objects, 0 findings", self.log)

    def test_a_description_records_the_choice(self):
        choice = "--type Mast --type Schild --bbox 499995,5699995,500005,5700005"
        graph = self.graph("convert", self.service.url + "?SERVICE=WFS", "--describe", *choice.split())
        (conversion,) = graph.subjects("o2r:options")
        self.assertEqual(graph.value(conversion, "o2r:options").text, "--describe " + choice)

    def test_a_box_with_the_latitude_first_gets_a_hint(self):
        self.assertEqual(self.triples(self.service.url + GET_TREES, "--bbox", "51.4,8.9,51.5,9.1"), [])
        self.assertIn("no object matches the request; note that --bbox has the easting or longitude first", self.log)

    def test_a_mistyped_type_is_named(self):
        error = self.refused("convert", self.service.url + "?SERVICE=WFS", "--type", "Schilt", status=2)
        self.assertIn('the service has no type "Schilt"; did you mean ms:Schild?', error)
        error = self.refused("convert", self.service.url + GET_TREES + "e")
        self.assertRegex(error, r"the server answers 400: msWFS.*'Baume' doesn't exist")

    def test_a_box_is_east_first_in_any_crs(self):
        def box_in(crs, order):
            corners = b"500015 5700005\n500035 5700015\n"
            done = subprocess.run(["cs2cs", "-d", "8", "EPSG:25832", crs], input=corners, capture_output=True)
            return ",".join(line.split()[axis] for line in done.stdout.decode().splitlines() for axis in order)

        boxes = {
            "500015,5700005,500035,5700015": "urn:ogc:def:crs:EPSG::25832",
            box_in("EPSG:4326", (1, 0)): "urn:ogc:def:crs:EPSG::4326",
            box_in("EPSG:31467", (1, 0)) + ",EPSG:31467": "urn:ogc:def:crs:EPSG::25832",
        }
        for box, sent_in in boxes.items():
            with self.subTest(box):
                triples = self.triples(self.service.url + GET_TREES, "--bbox", box)
                self.assertEqual(ids(triples), {"Baum.102", "Baum.103"})
                self.assertTrue(self.requests[-1].parameters["BBOX"].endswith(sent_in))
