"""Loading the real stores."""
import re

from support.case import EXAMPLE, EXAMPLE_SCHEMA
from support.faulty import answer as answer_with, drop_after, is_swap, kill_meanwhile
from support.load_case import GRAPH, LoadCase, numbered, sign, transfer
from support.stores import Jena, Oxigraph, Virtuoso

NETZ = "http://example.org/netz/"
ONTOLOGY = "http://okstraowl.org/def/2018/okstraowl"
PREFIXES = "@prefix geo: <http://www.opengis.net/ont/geosparql#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
UTM = "<http://www.opengis.net/def/crs/EPSG/0/25832>"


class EveryStore:
    def test_a_graph_for_each_data_set_and_the_ontology(self):
        data = self.graph("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA)
        size = len(data.triples) + len(data.subjects("geo:asWKT")) * (self.kind is not Jena)
        ontology = len(self.graph("ontology", EXAMPLE_SCHEMA).triples)
        copy = self.write("copy.xml", EXAMPLE.read_bytes())
        for way in ([], ["--batch-size", 9000], ["--update", "--replace"]):
            self.load(EXAMPLE, copy, "-s", EXAMPLE_SCHEMA, "--with-ontology", *way)
            self.assertEqual(self.graphs(), {NETZ: size, "http://example.org/copy/": size, ONTOLOGY: ontology})
        self.assertIn(f"{2 * size + ontology} triples into <{ONTOLOGY}>, <{NETZ}>", self.log)

    def test_rdf_files_keep_their_graphs(self):
        self.load(
            self.write("a b.trig", f'<urn:a> <urn:p> "Süd \\"€\\"\\n\\\\" . <{GRAPH}?ä&b> {{ <urn:b> <urn:p> 1, 2 }}')
        )
        self.assertEqual(self.graphs(), {"http://example.org/a%20b/": 1, f"{GRAPH}?ä&b": 2})
        self.assertEqual(self.values("<urn:a> ?p ?v"), ['Süd "€"\n\\'])

    def test_repeated_triples_and_merged_literals_are_no_alarm(self):
        same = '1, "01"^^xsd:integer, "+1"^^xsd:int, 1.0, "1.00"^^xsd:decimal, "a", "a"^^xsd:string, "a"@de, "a"@DE'
        for size in (40, 4000):
            self.load_text(PREFIXES + f"<urn:a> <urn:p> {same} .\n" * 2, "--replace", "--batch-size", size)
            self.assertIn(self.graphs()[GRAPH], range(3, 9))

    def test_many_triples_by_update_and_a_long_first_line(self):
        self.load_text(numbered(1500) + f"<urn:a> <urn:list> ({' 1' * 1000}) .", "--update")
        self.load_text(f'<urn:a> <urn:p> "{"x" * 200000}" .')
        self.assertEqual(self.graphs(), {GRAPH: 3502})

    def test_blank_nodes_stay_whole_and_are_not_doubled(self):
        turtle = (
            PREFIXES
            + "_:far <urn:first> 1 .\n"
            + "".join(f'<urn:s{n}> <urn:list> ({n} "b" [ <urn:q> true, "ä"@de-CH, 1.50 ]) .\n' for n in range(5))
            + '<urn:twins> <urn:p> [ <urn:q> 1 ], [ <urn:q> 1 ], [ geo:asWKT "POINT(7.123456 51)"^^geo:wktLiteral ] .'
            + "_:far <urn:last> 2 ."
        )
        size = 58 + (self.kind is Virtuoso)
        for way in (["--update"], [], ["--replace"], []):
            self.load_text(turtle, "--batch-size", 300, *way)
            self.assertEqual(self.graphs(), {GRAPH: size})
            self.assertEqual(self.values("?b <urn:first> 1 ; <urn:last> ?v"), ["2"])
        self.load_text(turtle.replace('(3 "b"', '("b" 3'))
        self.assertEqual(self.graphs(), {GRAPH: size + 10})

    def test_query_and_serve_see_what_was_loaded(self):
        self.load(EXAMPLE, "-s", EXAMPLE_SCHEMA, "--with-ontology")
        self.load_text(numbered(2))
        for server in (self.store, self.faulty(anonymous=True)):
            remote = ["--endpoint", server.url + self.store.query_url.removeprefix(self.store.url)]
            self.assertEqual(len(self.run_program("query", "sections", *remote).splitlines()), 1 + 5)
            for pattern, expected in {
                "{ ?s <urn:p> ?o }": 2,
                "{ GRAPH ?g { ?s <urn:p> ?o } }": 2,
                f"{{ <{NETZ}Baum.1> a okstra:Baum GRAPH <{GRAPH}> {{ <urn:thing:0> ?p ?o }} }}": 1,
                f"FROM <{NETZ}> {{ ?s <urn:p> ?o }}": 0,
            }.items():
                answer = self.run_program("query", f"SELECT (COUNT(*) AS ?n) {pattern}", *remote)
                self.assertEqual(int(answer.split()[1]), expected, pattern)
        self.serve("--endpoint", self.store.query_url, "--base", NETZ)
        self.assertIn(b">Netzknoten<", self.fetch("/", "text/html").body)
        self.assertNotIn(b"QuadMap", self.fetch("/", "text/html").body)
        self.assertEqual(self.fetch("/Baum.1").status, 200)
        self.assertEqual(self.fetch("/Spaet.1").status, 404)
        self.load(self.write("late.nt", f"<{NETZ}Spaet.1> <urn:p> <urn:o> ."))
        self.assertEqual(self.fetch("/Spaet.1").status, 200)

    def test_only_the_classes_of_the_data_are_counted(self):
        self.load(EXAMPLE, "-s", EXAMPLE_SCHEMA, "--store-kind", "other", "--geometry", "gml")
        local = self.run_program("query", "class-counts", EXAMPLE, "-s", EXAMPLE_SCHEMA, "--geometry", "gml")
        self.assertEqual(self.run_program("query", "class-counts", "--endpoint", self.store.query_url), local)

    def test_replace_drops_the_old_and_what_a_killed_load_left(self):
        self.load_text(numbered(5, "old"))
        self.store.add(b"<urn:left> <urn:p> 1 .", f"urn:okstra2rdf:staging:{GRAPH}")
        self.load_text(numbered(3), "--replace")
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_replace_survives_a_lost_answer_to_the_swap(self):
        self.load_text(numbered(5, "old"))
        server = self.faulty()
        server.spoil(drop_after, when=is_swap)
        self.load_text(numbered(3), "--replace", to=server)
        self.assertGreater(sum(map(is_swap, server.requests)), 1)
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def objects(self):
        rows = self.store.select(f"SELECT * {{ GRAPH <{NETZ}> {{ ?s ?p ?o }} }}")
        return sorted((row["s"], row["p"], row["o"]) for row in rows if not row["s"].startswith(f"{NETZ}~"))

    def test_an_incremental_transfer_gives_the_graph_of_the_full_one(self):
        flags = ["--base", NETZ, "--source-crs", "EPSG:2056"]
        kept = [sign("s.12", "Stop", 1, 2), sign("sx1", "Bus", 3)]
        self.load(self.write("new.xtf", transfer(sign("s.1", "Vortritt", 9), sign("s4", "Neu", 4), *kept)), *flags)
        expected = self.objects()
        old = self.write("old.xtf", transfer(sign("s.1", "Halt", 5, 6, 7), sign("grün", "Weg", 8), *kept))
        changes = transfer(
            sign("s.1", "Vortritt", 9, operation="UPDATE"),
            '<M.T.Sign TID="grün" OPERATION="DELETE"/>',
            sign("s4", "Neu", 4, operation="INSERT"),
            sign("brief", "Baustelle", 1, operation="INSERT"),
            '<M.T.Sign TID="brief" OPERATION="DELETE"/>',
            kind="UPDATE",
        )
        for size in (700, 100000):
            self.load(old, *flags, "--replace")
            self.assertNotEqual(self.objects(), expected)
            for _ in range(2):
                self.load(self.write("changes.xtf", changes), *flags, "--batch-size", size)
                self.assertEqual(self.objects(), expected)
                self.assertNotIn("first transfer", self.log)
        self.load("changes.xtf", *flags, "--replace", status=2)
        self.assertEqual(self.objects(), expected)
        self.load(self.write("astray.xtf", transfer(sign("s.1", "Halt", operation="UPDATE"), kind="UPDATE")))
        self.assertIn("give the --base and --graph that the first transfer was loaded with", self.log)


class InCrs84:
    """For stores that compute in no other CRS."""

    def test_wkt_is_fitted_and_the_original_kept(self):
        native = f"{UTM} POINT Z(500000.000 5700000.000 80.25)"
        nested = "GEOMETRYCOLLECTION(POINT(1 2), GEOMETRYCOLLECTION(POINT(3 4)))"
        local = "<http://www.opengis.net/def/crs/OGC/0/Engineering2D> POINT(1 2)"
        shapes = {"native": native, "nested": nested, "local": local}
        self.load_text(
            PREFIXES + "".join(f'<urn:{s}> geo:asWKT "{wkt}"^^geo:wktLiteral .' for s, wkt in shapes.items())
        )
        self.assertIn("1 were reprojected and 1 lost Z", self.log)
        self.assertEqual(self.values("<urn:native> o2r:nativeWKT ?v"), [native])
        (fitted,) = self.values("<urn:native> geo:asWKT ?v")
        longitude, latitude = map(float, re.fullmatch(r"POINT\((\S+) (\S+)\)", fitted).groups())
        self.assertAlmostEqual(longitude, 9, places=5)
        self.assertAlmostEqual(latitude, 51.45118, places=4)
        self.assertRegex(self.values("<urn:nested> geo:asWKT ?v")[0], r"^GEOMETRYCOLLECTION\(POINT\(1 2\), ?POINT\(3 4")
        self.assertEqual(self.values("<urn:local> ?p ?v"), [local])
        self.assertRegex(self.warnings[0], "<urn:local>.*--source-crs")

    def test_projected_wkt_that_names_no_crs(self):
        line = "LINESTRING(500000 5700000, 500000 5700100)"
        turtle = PREFIXES + f'<urn:a> geo:asWKT "{line}"^^geo:wktLiteral, "POINT(7 50)"^^geo:wktLiteral .'
        self.load_text(turtle)
        self.assertRegex(self.warnings[0], "<urn:a>.*cannot be longitude and latitude.*--source-crs")
        self.assertIn(line, self.values("<urn:a> ?p ?v"))
        self.load_text(turtle, "--replace", "--source-crs", "EPSG:25832")
        self.assertEqual(self.warnings, [])
        self.assertIn(line, self.values("<urn:a> o2r:nativeWKT ?v"))
        fitted, point = self.values("<urn:a> geo:asWKT ?v")
        self.assertRegex(fitted, r"^LINESTRING\(9(\.0+)? 51\.4511")
        self.assertEqual(point, "POINT(7 50)")


class IntoJena(EveryStore, LoadCase):
    kind = Jena

    def test_a_data_set_that_is_called_data(self):
        store = Jena("data")
        self.addCleanup(store.close)
        for flags in ([], ["--store-kind", "fuseki", "--replace"]):
            self.run_program("load", self.write("a.nt", numbered(3)), "--store", store.dataset_url, *flags)
            self.assertEqual(store.count("http://example.org/a/"), 3)

    def test_a_copy_of_one_graph_in_the_default_graph_hides_no_other(self):
        self.addCleanup(self.store.update, "CLEAR DEFAULT")
        for name in "ab":
            self.load(self.write(f"{name}.nt", numbered(200, name)))
        for name in "ab":
            self.store.update(f"CLEAR DEFAULT ; INSERT DATA {{ {numbered(200, name)} }}")
            answer = self.run_program("query", "SELECT * { ?s ?p ?o }", "--endpoint", self.store.query_url)
            self.assertEqual(len(answer.splitlines()), 1 + 400)

    def test_graphs_are_seen_even_if_the_store_refuses_to_say_whether_they_are_hidden(self):
        self.load_text(numbered(2))
        server = self.faulty()
        server.spoil(answer_with(500), when=lambda request: b"EXISTS" in request.body)
        rows = self.run_program("query", "SELECT * { ?s ?p ?o }", "--endpoint", f"{server.url}/ds/query")
        self.assertEqual(len(rows.splitlines()), 1 + 2)
        self.assertTrue(any(b"EXISTS" in request.body for request in server.requests))

    def test_the_default_graph_stays_in_sight(self):
        self.load_text(numbered(2))
        self.store.update("INSERT DATA { <urn:a> <urn:p> 1 }")
        self.addCleanup(self.store.update, "CLEAR DEFAULT")
        answer = self.run_program("query", "SELECT * { ?s <urn:p> ?o }", "--endpoint", self.store.query_url)
        self.assertEqual(len(answer.splitlines()), 1 + 3)


class IntoOxigraph(EveryStore, InCrs84, LoadCase):
    kind = Oxigraph

    def test_geosparql_functions_work(self):
        points = {"near": "500010 5700010", "far": "520000 5700000"}
        self.load_text(
            PREFIXES + "".join(f'<urn:{s}> geo:asWKT "{UTM} POINT({xy})"^^geo:wktLiteral .' for s, xy in points.items())
        )
        area = '"POLYGON((8.9 51.4, 9.1 51.4, 9.1 51.5, 8.9 51.5, 8.9 51.4))"^^geo:wktLiteral'
        within = f"?v geo:asWKT ?w FILTER(<http://www.opengis.net/def/function/geosparql/sfWithin>(?w, {area}))"
        self.assertEqual(self.values(within), ["urn:near"])

    def test_another_store_gets_wkt_as_it_is(self):
        wkt = f"{UTM} POINT(500000.0 5700000.0)"
        self.load_text(f'{PREFIXES} <urn:a> geo:asWKT "{wkt}"^^geo:wktLiteral .', "--store-kind", "other")
        self.assertEqual(self.values("?s ?p ?v"), [wkt])


class IntoVirtuoso(EveryStore, InCrs84, LoadCase):
    kind = Virtuoso

    def test_the_query_endpoint_is_refused_as_the_store(self):
        for flags in ([], ["--store-kind", "virtuoso"]):
            data = self.write("a.nt", numbered(1))
            message = self.refused("load", data, "--store", self.store.query_url, "--timeout", 20, *flags, status=2)
            self.assertIn(f"--store {self.store.store_url}", message)

    def test_wrong_password(self):
        self.environment["OKSTRA2RDF_PASSWORD"] = "not-the-password"
        self.load_text(numbered(30000), status=1)
        self.assertIn("401: it does not accept these credentials", self.log)
        self.assertEqual(self.graphs(), {})

    def test_killing_the_store_during_replace_leaves_the_old_graph(self):
        self.load_text(numbered(5, "old"))
        server = self.faulty()
        server.spoil(None, kill_meanwhile(self.store), when=lambda request: b"urn:thing" in request.body)
        self.load_text(numbered(9000), "--replace", "--batch-size", 100000, "--retries", 1, to=server, status=1)
        self.store.start()
        self.assertEqual(self.store.count(GRAPH), 5)
        self.assertEqual(self.values("<urn:old:4> ?p ?v"), ["value 4"])
        self.load_text(numbered(7), "--replace")
        self.assertEqual(self.graphs(), {GRAPH: 7})
