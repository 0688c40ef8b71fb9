"""--describe, and the note on example.org."""
import gzip
import hashlib
import re
import subprocess
import zipfile

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT
from support.checking import MODEL, flags
from support.gml import document, point
from support.graph import Graph, Literal
from support.services import ServiceCase, paged
from support.step import vertices

DCAT, PROV = "http://www.w3.org/ns/dcat#", "http://www.w3.org/ns/prov#"
VOID, SPDX = "http://rdfs.org/ns/void#", "http://spdx.org/rdf/terms#"
DATASET = ":~dataset"


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def files(graph, predicate):
    (dataset,) = graph.subjects("rdf:type", DCAT + "Dataset")
    return {
        graph.value(node, "dcterms:title").text: graph.value(node, SPDX + "checksum", SPDX + "checksumValue").text
        for node in graph.values(dataset, predicate)
    }


def extent(graph):
    corners = vertices(graph.value(DATASET, "dcterms:spatial", DCAT + "bbox").text)
    return (*corners[0], *corners[2])


class Describe(ServiceCase):
    def test_what_it_says(self):
        given = "--title", "Netz", "--publisher", "Straßenbauamt", "--license", "https://example.com/licence"
        graph = self.convert(EXAMPLE, *flags(MODEL), *given, "--lists", "index", "--crs", "EPSG:25832")
        self.assertEqual(graph.value(DATASET, "dcterms:title"), Literal("Netz"))
        self.assertEqual(graph.value(DATASET, "dcterms:license"), "https://example.com/licence")
        name = graph.value(DATASET, "dcterms:publisher", "http://xmlns.com/foaf/0.1/name")
        self.assertEqual(name, Literal("Straßenbauamt"))
        self.assertEqual(files(graph, PROV + "wasDerivedFrom"), {"netz.xml": sha256(EXAMPLE.read_bytes())})
        schemas = [*EXAMPLE_SCHEMA.iterdir(), MODEL[1]]
        self.assertEqual(files(graph, "dcterms:conformsTo"), {each.name: sha256(each.read_bytes()) for each in schemas})
        conversion = graph.value(DATASET, PROV + "wasGeneratedBy")
        options = f"--lists index --crs EPSG:25832 --base {BASE} --describe"
        self.assertEqual(graph.value(conversion, "o2r:options").text, options)
        tool = graph.value(conversion, PROV + "wasAssociatedWith", "rdfs:label")
        self.assertIn(f"{graph.value(DATASET, VOID + 'entities').text} objects", self.log)
        self.assertEqual(tool.text, self.run_program("--version").decode().strip())
        self.assertNotIn("_:", graph.text)
        self.assertNotIn(str(ROOT), graph.text)

        data = {triple for triple in graph.triples if not triple[0].startswith((DATASET, "urn:okstra2rdf:release"))}
        self.assertEqual(int(graph.value(DATASET, VOID + "triples").text), len(data))
        self.assertEqual(int(graph.value(DATASET, VOID + "properties").text), len({p for _, p, _ in data}))
        for partition in graph.values(DATASET, VOID + "classPartition"):
            members = graph.subjects("rdf:type", graph.value(partition, VOID + "class"))
            self.assertEqual(int(graph.value(partition, VOID + "entities").text), len(members))
        self.assertIn("okstra:Abschnitt", graph.objects(VOID + "class"))

    def test_key_values_and_the_ontology(self):
        graph = self.convert(EXAMPLE, *flags(MODEL), "--publisher", "Amt", "--license", "CC0")
        ontology = self.graph("ontology", *MODEL, "--describe")
        self.assertEqual(graph.undeclared_in(ontology), set())
        key = "okstra:Baumgattung.030"
        self.assertEqual(graph.value(key, "rdfs:label"), Literal("Laubbaum", None, "de"))
        self.assertEqual({graph.value(key, "rdfs:isDefinedBy")}, ontology.subjects("rdf:type", "owl:Ontology"))
        self.assertLess(self.convert(EXAMPLE, *flags(MODEL)).triples, graph.triples)

    def test_the_extent_in_each_form_of_geometry(self):
        data = document(point("400000 5700000"), point("400000 5710000"))
        command = ["gdaltransform", "-s_srs", "EPSG:25832", "-t_srs", "OGC:CRS84", "-output_xy"]
        judged = subprocess.run(command, input="400000 5700000\n400000 5710000\n", capture_output=True, text=True)
        east, south, west, north = map(float, judged.stdout.split())
        for options in ("--geometry wkt", "--geometry gml", "--geometry nodes", "--crs EPSG:4326", "--crs CRS84"):
            found = extent(self.convert(data, "--describe", *options.split()))
            for value, expected in zip(found, (west, south, east, north)):
                self.assertAlmostEqual(value, expected, delta=2e-5, msg=options)
        self.assertEqual(self.convert(document(point("1 2"), crs=""), "--describe").objects(DCAT + "bbox"), set())
        self.assertIn("extent leaves out", self.log)

    def test_the_checksum_of_each_kind_of_input(self):
        content = EXAMPLE.read_bytes()
        packed = self.write("packed.xml.gz", gzip.compress(content))
        with zipfile.ZipFile(self.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("inner/member.xml", content)
        rdf = self.write("more.ttl", "<urn:a> <urn:b> <urn:c> .")
        url = self.server(lambda request: content).root + "/netz.xml"
        secret_url = url.replace("//", "//me:secret@") + "?key=secret"
        output = self.run_program("convert", packed, "a.zip", "-", rdf, secret_url, "--describe", input=content)
        expected = {name: sha256(content) for name in ("member.xml", "stdin", url)}
        expected |= {path.name: sha256(path.read_bytes()) for path in (packed, rdf)}
        self.assertEqual(files(Graph.parse(output), "dcterms:source"), expected)
        self.assertNotIn(b"secret", output)

    def test_all_pages_of_a_service_are_one_source(self):
        url = self.server(paged()).root + "/wfs"
        request = "?SERVICE=WFS&VERSION=2.0.0&REQUEST=GetFeature&TYPENAMES=app:Baum&key=secret"
        graph = self.graph("convert", url + request, "--describe", "--base", BASE)
        self.assertEqual(list(files(graph, "dcterms:source")), [url])
        self.assertEqual(
            int(graph.value(DATASET, VOID + "entities").text), len(set(re.findall(r"(\S+) \S+nr___", graph.text)))
        )
        self.assertNotIn("secret", graph.text)

    def test_the_same_bytes_from_anywhere_and_with_jobs(self):
        paths = [self.write(f"{name}.xml", EXAMPLE.read_bytes()) for name in "abc"]
        expected = self.run_program("convert", *paths, "--describe", "-j1")
        self.assertEqual(self.run_program("convert", *(path.name for path in paths), "--describe", "-j3"), expected)

    def test_a_store_gets_it_in_the_graph_of_the_data(self):
        for title in ("old", "new"):
            self.run_program("load", EXAMPLE, "--store", "a.o2r", "--title", title, "--replace")
        query = (
            "SELECT DISTINCT ?g ?title { GRAPH ?g { ?s dcterms:title ?title ; dcterms:spatial [] . ?t a okstra:Baum } }"
        )
        answer = self.run_program("query", query, "a.o2r", "-f", "csv").decode().split()
        self.assertEqual(answer, ["g,title", "http://example.org/netz/,new"])
        copy = Graph.parse(self.run_program("convert", "a.o2r", "--describe", "-f", "nquads"), "nquads")
        self.assertEqual({quad[3] for quad in copy.quads}, {None, "http://example.org/netz/"})

    def test_the_note_on_example_org(self):
        def notes(*arguments):
            self.run_program(*arguments, EXAMPLE, "--strict")
            return len(re.findall("note: .*example.org", self.log))

        noted = ["convert"], ["convert", "-q", "--describe"], ["load", "--store", "a.o2r"]
        silent = (
            ["convert", "-q"],
            ["convert", "--base", "urn:x:"],
            ["convert", "--root", "urn:x:"],
            ["query", "ASK {}"],
        )
        self.assertEqual([notes(*each) for each in noted + silent], [1, 1, 1, 0, 0, 0, 0])
