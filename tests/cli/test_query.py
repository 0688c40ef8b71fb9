"""The query command: forms, formats, prefixes, and endpoints."""
import csv
import io
import json
import os
import pty
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.graph import Graph, Literal
from support.stores import Oxigraph

MODEL = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
NET = "http://example.org/netz/"
TEXTS = ['a "b", <br> & c\r\nd', "=1+1", "@home", "-7.5", "- none -", "x;=2"]
VALUES = "".join(f"<urn:s> <urn:p{i}> {json.dumps(text)} .\n" for i, text in enumerate(TEXTS)) + "<urn:s> <urn:q> -3 ."
ALL = "SELECT ?o { ?s ?p ?o } ORDER BY ?p"


class Query(Case):
    def ask(self, query, *arguments):
        return self.run_program("query", "-", *arguments, input=query.encode())

    def test_json_and_xml_keep_text(self):
        data = self.write("values.ttl", VALUES)
        rows = json.loads(self.ask(ALL, data, "-f", "json"))["results"]["bindings"]
        self.assertEqual([row["o"]["value"] for row in rows], TEXTS + ["-3"])
        self.assertEqual(rows[-1]["o"]["datatype"], "http://www.w3.org/2001/XMLSchema#integer")
        self.ask(ALL, data, "-o", "answer.xml")
        literals = ElementTree.parse(self.folder / "answer.xml").findall(".//{*}literal")
        self.assertEqual([literal.text for literal in literals], TEXTS + ["-3"])

    def test_spreadsheets_get_no_formulas(self):
        data = self.write("values.ttl", VALUES)

        def cells(*flags):
            return [row[0] for row in csv.reader(io.StringIO(self.ask(ALL, data, *flags).decode(), newline=""))]

        self.assertEqual(cells(), ["o", TEXTS[0], "'=1+1", "'@home", "-7.5", "'- none -", "x;=2", "-3"])
        self.assertIn("apostrophe in front (3)", self.log)
        self.assertEqual(cells("--exact"), ["o", *TEXTS, "-3"])
        lines = self.ask(ALL, data, "-f", "tsv").decode().splitlines()
        self.assertEqual((lines[0], lines[2], lines[-1]), ("?o", '"\'=1+1"', "-3"))

    def test_a_terminal_gets_a_table(self):
        screen, terminal = pty.openpty()
        query = self.write("q.rq", "SELECT ?s ?name { ?s okstra:Name___Strasse ?name } ORDER BY ?s".encode("utf-16"))
        self.run_program("query", query, EXAMPLE, stdout=terminal)
        os.close(terminal)
        lines = os.read(screen, 4096).decode().splitlines()
        os.close(screen)
        self.assertEqual(lines[0::2], ["s           name", ":Strasse.1  Mühlenstraße"])

    def test_geojson_is_read_by_gdal(self):
        self.run_program("query", "sections", EXAMPLE, *MODEL, "-o", "sections.geojson")
        command = ["ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:25832", "/vsistdout/", self.folder / "sections.geojson"]
        features = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["features"]
        self.assertEqual((len(features), features[0]["properties"]["km"]), (5, 0.638))
        self.assertEqual([round(x, 3) for x in features[0]["geometry"]["coordinates"][0]], [412000, 5760000])
        self.assertIn("WKT", self.refused("query", "class-counts", EXAMPLE, "-f", "geojson"))

    def test_ask_construct_and_describe(self):
        self.assertEqual(self.ask("ASK { ?tree okstra:gefaellt___Baum false }", EXAMPLE, *MODEL), b"true\r\n")
        self.assertFalse(json.loads(self.ask("ASK { :Baum.1 a okstra:Ast }", EXAMPLE, "-f", "json"))["boolean"])
        query = (
            "CONSTRUCT { ?s rdfs:label ?n ; rdfs:comment ?none } { ?s okstra:Name___Strasse ?n } ORDER BY ?s LIMIT 1"
        )
        graph = Graph.parse(self.ask(query, EXAMPLE), base=NET)
        self.assertEqual(graph.triples, {(":Strasse.1", "rdfs:label", Literal("Mühlenstraße"))})
        whole = self.graph("convert", EXAMPLE, base=NET)
        graph = Graph.parse(self.ask("DESCRIBE :Ast.1 ?s { ?s a okstra:Baum }", EXAMPLE, "-f", "rdfxml"), "rdfxml", NET)
        self.assertEqual(graph.triples, {t for t in whole.triples if t[0] in (":Ast.1", ":Baum.1", ":Baum.2")})

    def test_okstra_is_the_version_of_the_data(self):
        newer = self.write("newer.xml", EXAMPLE.read_bytes().replace(b"2.018.2", b"2.022"))
        lines = self.write("newer.nt", self.run_program("convert", newer, "-f", "ntriples"))
        query = "SELECT (COUNT(*) AS ?n) { ?s a okstra:Baum }"
        self.assertEqual(self.ask(query, lines), b"n\r\n2\r\n")
        self.ask(query, lines, EXAMPLE)
        self.assertIn("several OKSTRA versions", self.warnings[0])
        labels = "SELECT ?l { :Baum.1 okstra:Baumgattung___Baum [ rdfs:label ?l ] }"
        self.assertEqual(self.ask(labels, newer, *MODEL, "--with-ontology"), b"l\r\nLaubbaum\r\n")

    def test_an_empty_answer_is_explained(self):
        self.ask("SELECT * { ?s okstra:Laenge___Abschnitt_oder_Ast ?km }", EXAMPLE)
        self.assertIn("the data has no okstra:Laenge___Abschnitt_oder_Ast", self.log)
        self.assertIn("without a schema", self.log)
        for form in ("ASK", "SELECT (COUNT(*) AS ?n) (MAX(?s) AS ?last)"):
            self.ask(form + " { ?s a okstra:Bauum }", EXAMPLE)
            self.assertIn("the data has no okstra:Bauum", self.log)

    def test_usage(self):
        self.assertIn(b"section-succession", self.run_program("query", "--list"))
        self.assertEqual(self.run_program("query", "--show", "route"), (ROOT / "queries/route.rq").read_bytes())
        self.assertEqual(self.run_program("query", f"ASK {{ <{NET}Baum.1> a okstra:Baum }}", EXAMPLE), b"true\r\n")
        self.assertIn("schema", self.refused("query", "missing-values", EXAMPLE, "--with-ontology", status=2))
        self.assertIn("--list", self.refused("query", "nothing", EXAMPLE))
        self.refused("query", "sections", status=2)
        self.refused("query", "sections", EXAMPLE, "-f", "turtle", status=2)
        self.refused("query", "route", EXAMPLE, "-o", "route.csv")
        self.assertFalse((self.folder / "route.csv").exists())

    def test_an_endpoint_answers_as_the_files_do(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        remote = ["--endpoint", store.query_url]
        self.assertIn("--namespace", self.refused("query", "sections", *remote))
        data = self.write("all.ttl", self.run_program("convert", EXAMPLE) + VALUES.encode())
        store.add(data.read_bytes(), "urn:test")
        for query in ("SELECT ?p ?o { <urn:s> ?p ?o } ORDER BY ?p", "ASK { ?s a okstra:Baum }"):
            self.assertEqual(self.ask(query, *remote, "-f", "json"), self.ask(query, data, "-f", "json"))
        query = "CONSTRUCT WHERE { ?s a okstra:Baum }"
        self.assertEqual(Graph.parse(self.ask(query, *remote)).triples, Graph.parse(self.ask(query, data)).triples)
        self.assertIn("400", self.refused("query", self.write("bad.rq", "SELECT nonsense {}"), *remote))
