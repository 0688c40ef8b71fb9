"""The query command: forms, formats, prefixes, and endpoints."""
import csv
import io
import json
import os
import pty
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import EXAMPLE, EXAMPLE_SCHEMA, PROGRAM, ROOT, Case
from support.graph import Graph
from support.stores import Oxigraph

MODEL = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
NET = "http://example.org/netz/"
TEXTS = ['a "b", <br> & c\r\nd', "=1+1", "@home", "-7.5", "- none -", "x;=2"]
VALUES = "".join(f"<urn:s> <urn:p{i}> {json.dumps(text)} .\n" for i, text in enumerate(TEXTS)) + "<urn:s> <urn:q> -3 ."
ALL = "SELECT ?o { ?s ?p ?o } ORDER BY ?p"
NUMBERS = "VALUES ?%s { " + " ".join(map(str, range(300))) + " }"
MANY = f"{NUMBERS % 'a'} {NUMBERS % 'b'}"
ENDLESS = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }"
POINT = '"POINT(7 52)"^^geo:wktLiteral'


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

    def test_a_variable_without_a_value_is_warned_of(self):
        self.ask("SELECT ?s (COUNT(?o) AS ?n) { ?s ?p ?o\nFILTER(?oo > 1) } GROUP BY ?s ?ss ORDER BY ?n", EXAMPLE)
        self.assertEqual(
            [warning.partition(":")[2] for warning in self.warnings],
            [f"2: warning: nothing gives ?{name} a value; is it misspelt?" for name in ("oo", "ss")],
        )
        self.ask("SELECT ?g ?x ?v { GRAPH ?g { ?s ?p [] } BIND(?s AS ?x) } LIMIT 1 VALUES ?v { 1 }", EXAMPLE)
        self.assertEqual(self.warnings, [])

    def test_a_syntax_error_comes_before_the_files_are_read(self):
        for query in ("SELECT * {\n?s okstra:a }", "SELECT * {\n?s ?p ?o ) }", "\nSELEKT * {}"):
            self.assertRegex(self.refused("query", query, "absent.xml"), r"^query:2: error: .*column \d+.*expected")
        self.assertIn("distanz", self.refused("query", "ASK { FILTER(geof:distanz(1, 2)) }", "absent.xml"))
        data = self.write("own.ttl", "@prefix f: <http://www.opengis.net/def/function/geosparql/> . f:a a f:b .")
        self.assertEqual(self.ask(f"ASK {{ FILTER(f:sfEquals({POINT}, {POINT})) }}", data), b"true\r\n")
        self.assertIn("nothing:", self.refused("query", "ASK { ?s nothing:a ?o }", EXAMPLE))

    def test_each_input_is_a_graph(self):
        quads = self.write("more.nq", "<urn:a> <urn:b> <urn:c> <urn:g> .\n<urn:d> <urn:b> <urn:c> .\n")
        names = "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g"
        self.assertEqual(
            self.ask(names, EXAMPLE, quads, *MODEL, "--with-ontology").decode().split()[1:],
            ["http://example.org/more/", NET, "http://okstraowl.org/def/2018/okstraowl", "urn:g"],
        )
        self.assertEqual(self.ask(names, EXAMPLE, quads, "--default-graph", "own"), b"g\r\nurn:g\r\n")
        self.assertEqual(self.ask("SELECT ?s { ?s <urn:b> ?o }", quads, "--default-graph", "own"), b"s\r\nurn:d\r\n")

    def test_each_file_has_its_prefix(self):
        other = self.write("other.xml", EXAMPLE.read_bytes())
        rows = self.ask("SELECT ?a ?b { BIND(:x AS ?a) BIND(data2:x AS ?b) }", other, EXAMPLE)
        self.assertEqual(rows.decode().split()[1], f"http://example.org/other/x,{NET}x")

    def test_a_store_answers_as_its_files_do(self):
        self.run_program("load", EXAMPLE, *MODEL, "--store", "roads.o2r")
        more = self.write("values.ttl", VALUES)
        for query, rest in (
            ("SELECT * { GRAPH ?g { :Baum.1 a okstra:Baum ; ?p ?o } } ORDER BY ?p ?o", []),
            ("SELECT * { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?s ?p ?o", [more]),
            ("SELECT ?s { ?s a okstra:Abschnitt_oder_Ast } ORDER BY ?s", [*MODEL, "--infer"]),
        ):
            expected = self.ask(query, EXAMPLE, *MODEL, *rest)
            self.assertGreater(len(expected.splitlines()), 3)
            self.assertEqual(self.ask(query, "roads.o2r", *rest), expected)

    def test_inference_brings_the_ontology(self):
        query = "SELECT (COUNT(*) AS ?n) { ?s a okstra:Abschnitt_oder_Ast }"
        self.assertEqual(self.ask(query, EXAMPLE, *MODEL), b"n\r\n0\r\n")
        self.assertEqual(self.ask(query, EXAMPLE, *MODEL, "--infer"), b"n\r\n5\r\n")

    def test_a_plan_is_shown_and_not_run(self):
        plan = self.ask(ENDLESS.replace("?b", "okstra:Name___Strasse"), EXAMPLE, "--explain").decode()
        self.assertIn("?a okstra:Name___Strasse ?c", plan)
        self.assertNotIn("result", self.log)

    def test_a_text_may_hold_nul(self):
        def written(name, form="SELECT *"):
            return self.ask(form + ' { BIND("a\\u0000b" AS ?o) }', EXAMPLE, "-f", name)

        self.assertEqual(written("csv"), b'o\r\n"a\0b"\r\n')
        self.assertEqual(written("tsv"), b'?o\n"a\\u0000b"\n')
        self.assertEqual(written("table"), b"o\n---\na b\n")
        self.assertEqual(json.loads(written("json"))["results"]["bindings"][0]["o"]["value"], "a\0b")
        self.assertIn(">a\ufffdb<", written("xml").decode())
        self.assertIn("XML cannot hold", self.warnings[0])
        for name in ("turtle", "ntriples", "jsonld"):
            self.assertIn(b'"a\\u0000b"', written(name, "CONSTRUCT { <urn:s> rdf:value ?o }"))
        query = 'CONSTRUCT { <urn:s> rdf:value "a\\u0000b" } {}'
        self.assertIn("RDF/XML", self.refused("query", query, EXAMPLE, "-f", "rdfxml"))

    def test_a_large_answer_needs_little_memory(self):
        query = f"SELECT * {{ {MANY} BIND({POINT} AS ?w) }}"
        for name, mark in (("csv", b"POINT"), ("json", b"POINT"), ("xml", b"POINT"), ("geojson", b'"Point"')):
            answer = self.ask(query, EXAMPLE, "-f", name, "--memory-limit", 3)
            self.assertEqual(answer.count(mark), 90000)

    def test_what_first_comes_late_is_still_written(self):
        rows = f"{{ {NUMBERS % 'a'} VALUES ?b {{ 1 2 3 4 }} }}"
        query = f"SELECT * {{ {rows} UNION {{ BIND({POINT} AS ?w) BIND(12345678901234567890 AS ?a) }} }} ORDER BY ?a"
        last = json.loads(self.ask(query, EXAMPLE, "-f", "geojson"))["features"][-1]
        self.assertEqual((last["geometry"]["coordinates"], last["properties"]["a"]), ([7, 52], 12345678901234567890))
        query = f"CONSTRUCT {{ [] ?p ?a }} {{ {rows} BIND(IF(?a < 299, rdf:value, skos:note) AS ?p) }} ORDER BY ?a"
        for name in ("turtle", "rdfxml"):
            predicates = [triple[1] for triple in Graph.parse(self.ask(query, EXAMPLE, "-f", name), name).triples]
            self.assertEqual((predicates.count("rdf:value"), predicates.count("skos:note")), (1196, 4))

    def test_a_closed_pipe_ends_the_query(self):
        command = [PROGRAM, "query", ENDLESS, EXAMPLE]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=self.environment) as program:
            self.assertTrue(program.stdout.readline().startswith(b"a,b,c,"))
            program.stdout.close()
            self.assertEqual(program.wait(timeout=60), 1)

    def test_a_query_that_is_stopped_leaves_no_file(self):
        error = self.refused("query", ENDLESS, EXAMPLE, "--time-limit", 0.05, "-o", "all.csv.gz")
        self.assertIn("stopped at the time limit of 0.05 s", error)
        self.assertFalse((self.folder / "all.csv.gz").exists())

    def test_usage(self):
        self.assertIn(b"section-succession", self.run_program("query", "--list"))
        self.assertEqual(self.run_program("query", "--show", "route"), (ROOT / "queries/route.rq").read_bytes())
        self.assertEqual(self.run_program("query", f"ASK {{ <{NET}Baum.1> a okstra:Baum }}", EXAMPLE), b"true\r\n")
        self.assertIn("schema", self.refused("query", "missing-values", EXAMPLE, "--with-ontology", status=2))
        self.assertIn("--list", self.refused("query", "nothing", EXAMPLE))
        self.refused("query", "sections", status=2)
        self.refused("query", "sections", EXAMPLE, "-f", "turtle", status=2)
        self.refused("query", "sections", EXAMPLE, "--default-graph", "all", status=2)
        refusal = self.refused("query", "ASK {}", "--endpoint", "http://127.0.0.1:1/", "--infer", status=2)
        self.assertIn("--infer", refusal)

    def test_an_endpoint_answers_as_the_files_do(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        remote = ["--endpoint", store.query_url]
        self.assertIn("--namespace", self.refused("query", "ASK { ?s a okstra:Baum }", *remote))
        data = self.write("all.ttl", self.run_program("convert", EXAMPLE) + VALUES.encode())
        store.add(data.read_bytes(), "urn:test")
        for query in ("SELECT ?p ?o { <urn:s> ?p ?o } ORDER BY ?p", "ASK { ?s a okstra:Baum }"):
            self.assertEqual(self.ask(query, *remote, "-f", "json"), self.ask(query, data, "-f", "json"))
        query = "CONSTRUCT WHERE { ?s a okstra:Baum }"
        self.assertEqual(Graph.parse(self.ask(query, *remote)).triples, Graph.parse(self.ask(query, data)).triples)
        self.assertEqual(self.ask("ASK { ?s ?p ?o }", *remote, "--default-graph", "own"), b"false\r\n")
        self.assertIn("400", self.refused("query", self.write("bad.rq", "SELECT nonsense {}"), *remote))
