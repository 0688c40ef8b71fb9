"""Loading Oxigraph through a server that misbehaves."""
import base64
import signal
import subprocess
import threading

from support.case import PROGRAM
from support.faulty import answer, drop_after, drop_before, is_upload
from support.load_case import GRAPH, LoadCase, numbered
from support.stores import Oxigraph, free_ports

BLANKS = "".join(f"<urn:s{number}> <urn:p> [ <urn:q> {number} ] .\n" for number in range(20))
BASIC = "Basic " + base64.b64encode(b"anna:geheim-123").decode()


class Faults(LoadCase):
    kind = Oxigraph

    def setUp(self):
        super().setUp()
        self.server = self.faulty()

    def send(self, turtle, *arguments, status=0):
        self.load_text(turtle, "--batch-size", 1000, *arguments, to=self.server, status=status)

    def require(self, credentials):
        refusal = answer(401, b"you sent geheim-123", WWW_Authenticate='Basic realm="store"')
        self.server.choose = lambda request: None if request.headers["Authorization"] == credentials else refusal

    def test_batches_are_bounded_and_have_a_length(self):
        self.send(numbered(100))
        self.assertGreater(len(self.server.uploads), 3)
        for upload in self.server.uploads:
            self.assertLess(int(upload.headers["Content-Length"]), 1100)
            self.assertNotIn("Transfer-Encoding", upload.headers)

    def test_dropped_connections(self):
        self.server.spoil(drop_before, None, drop_after, drop_before)
        self.send(numbered(100))
        self.assertEqual(self.graphs(), {GRAPH: 100})

    def test_dropped_connections_do_not_double_blank_nodes(self):
        self.server.spoil(None, drop_after, drop_before, drop_after)
        self.send(BLANKS, "--batch-size", 300)
        self.assertEqual(self.graphs(), {GRAPH: 40})

    def test_401_is_not_retried_and_says_what_to_set(self):
        self.require(BASIC)
        self.send(numbered(100), status=1)
        self.assertRegex(self.log, "401.*OKSTRA2RDF_USER")
        self.assertEqual(len(self.server.requests), 1)

    def test_basic_from_the_environment_sends_only_one_body_twice(self):
        self.require(BASIC)
        self.environment.update(OKSTRA2RDF_USER="anna", OKSTRA2RDF_PASSWORD="geheim-123")
        self.send(numbered(100))
        self.assertEqual(self.graphs(), {GRAPH: 100})
        self.assertEqual(sum("Authorization" not in upload.headers for upload in self.server.uploads), 1)

    def test_netrc_and_bearer(self):
        self.require(BASIC)
        self.write(".netrc", "machine 127.0.0.1 login anna password geheim-123\n")
        self.send(numbered(3))
        self.require("Bearer geheim-123")
        self.environment["OKSTRA2RDF_TOKEN"] = "geheim-123"
        self.send(numbered(5))
        self.assertEqual(self.graphs(), {GRAPH: 5})

    def test_secrets_are_not_printed(self):
        self.server.store_url = self.server.store_url.replace("//", "//anna:geheim-123@") + "?key=geheim-123"
        echo = f"<h1>Disk full</h1>\nAuthorization: {BASIC}\npassword geheim-123".encode()
        self.server.spoil(answer(503, echo), answer(500, echo, Content_Type="text/html"))
        self.send(numbered(3), status=1)
        self.assertIn("error: cannot upload: the server answers 500: Disk full\n", self.log)
        self.assertNotRegex(self.log, f"geheim|{BASIC[6:20]}")

    def test_a_password_that_spoils_the_url_is_not_printed(self):
        for password in ("geheim/geheim", "geheim#geheim", "geheim?geheim", "geheim/@geheim"):
            url = self.server.store_url.replace("//", f"//anna:{password}@")
            self.refused("load", self.write("data.ttl", numbered(1)), "--store", url, status=2)
            self.assertNotIn("geheim", self.log)

    def test_secrets_stay_with_their_server(self):
        other = self.faulty()
        self.environment["OKSTRA2RDF_TOKEN"] = "geheim-123"
        self.server.spoil(answer(307, Location=other.store_url))
        self.send(numbered(3), status=1)
        self.assertIn(f"points to {other.store_url}", self.log)
        self.assertEqual(other.requests, [])
        self.send(numbered(3), "--endpoint", f"{other.url}/query")
        self.assertEqual({request.headers["Authorization"] for request in other.requests}, {None})

    def test_a_redirect_within_the_server_is_followed(self):
        self.server.spoil(answer(308, Location=f"/store?graph={GRAPH}"))
        self.send(numbered(3))
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_tls_is_verified(self):
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test"
        made = subprocess.run([*command.split(), "-addext", "subjectAltName=IP:127.0.0.1"], capture_output=True)
        certificate = self.write("server.pem", made.stdout)
        self.server = self.faulty(certificate=certificate)
        self.environment.pop("CURL_CA_BUNDLE", None)
        self.send(numbered(3), status=1)
        self.assertIn("certificate", self.log)
        self.assertEqual(self.server.requests, [])
        self.environment["CURL_CA_BUNDLE"] = str(certificate)
        self.send(numbered(3))
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_413_makes_batches_smaller(self):
        self.server.choose = lambda request: answer(413) if is_upload(request) and len(request.body) > 400 else None
        self.send(numbered(100) + BLANKS)
        self.assertEqual(self.graphs(), {GRAPH: 140})
        self.assertLessEqual(sum(len(upload.body) > 400 for upload in self.server.uploads), 2)
        self.send(f'<urn:a> <urn:p> "{"x" * 400}" .', status=1)
        self.assertIn("cannot upload even a single triple: the server answers 413", self.log)
        self.send("<urn:a> <urn:p> (1 2 3 4 5 6) .", status=1)
        self.assertIn("blank nodes that must stay in one request", self.log)

    def test_429_waits_as_long_as_it_is_told(self):
        self.server.spoil(answer(429, Retry_After="1"))
        self.send(numbered(3))
        first, second = self.server.uploads
        self.assertGreaterEqual(second.time - first.time, 1)
        self.assertEqual(self.graphs(), {GRAPH: 3})

    def test_503_backs_off_then_gives_up_and_a_repeat_completes(self):
        self.server.spoil(None, *[answer(503)] * 3)
        self.send(numbered(100) + BLANKS, "--retries", 2, status=1)
        _, first, second, third = (upload.time for upload in self.server.uploads)
        self.assertGreaterEqual(second - first, 0.25)
        self.assertGreaterEqual(third - second, 0.5)
        self.assertIn("error: cannot upload: the server answers 503", self.log)
        self.server.spoil(answer(503))
        self.send(numbered(100) + BLANKS)
        self.assertEqual(self.graphs(), {GRAPH: 140})

    def test_a_201_that_stores_nothing_is_noticed(self):
        for kind in ("oxigraph", "other"):
            for others in (0, 500):
                for turtle in (numbered(100), BLANKS):
                    with self.subTest(kind=kind, others=others, turtle=turtle[:20]):
                        self.store.update("DROP ALL")
                        self.store.add(numbered(others, "other").encode(), GRAPH)
                        self.server.spoil(None, answer(201))
                        self.send(turtle, "--store-kind", kind, status=1)
                        self.assertIn("error: triples are missing", self.log)
                        self.send(turtle, "--store-kind", kind)

    def test_a_failed_replace_leaves_the_old_graph_and_no_staging(self):
        self.send(numbered(5, "old"))
        for fault in (answer(201), answer(500)):
            self.server.spoil(None, fault)
            self.send(numbered(100), "--replace", status=1)
            self.assertEqual(self.graphs(), {GRAPH: 5})
        self.send(numbered(5000) + "<urn:broken", "--replace", "--batch-size", 50000, status=1)
        self.assertEqual(self.store.count(GRAPH), 5)

    def test_a_silent_server_meets_the_time_limit_or_an_interrupt(self):
        arrived, done = threading.Event(), threading.Event()
        self.addCleanup(done.set)

        def stall(forward):
            arrived.set()
            done.wait()

        self.server.spoil(stall)
        self.send(numbered(3), "--timeout", 0.3, status=1)
        self.assertIn("time limit of 0.3 s", self.log)
        arrived.clear()
        self.server.spoil(None, stall)
        arguments = [self.write("a.nt", numbered(100)), "--store", self.server.store_url, "--batch-size", "999"]
        with subprocess.Popen(
            [PROGRAM, "load", *arguments, "--replace"], env=self.environment, stderr=subprocess.PIPE
        ) as process:
            self.assertTrue(arrived.wait(60))
            process.terminate()
            self.assertEqual(process.communicate(timeout=60)[1], b"okstra2rdf: error: interrupted\n")
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertEqual(self.graphs(), {})

    def test_each_kind_knows_its_endpoints(self):
        count = answer(200, b"n\r\n1\r\n")
        self.server.choose = lambda request: count
        for path, flags, expected in [
            ("/ds/data", [], {"/ds/data", "/ds/query", "/ds/update"}),
            ("/r/rdf-graphs/service", [], {"/r/rdf-graphs/service", "/r", "/r/statements"}),
            ("/sparql-graph-crud/", [], {"/sparql-graph-crud/", "/sparql"}),
            ("/r/rdf-graphs/service", ["--store-kind", "rdf4j"], {"/r/rdf-graphs/service", "/r", "/r/statements"}),
            ("/blazegraph/namespace/kb/sparql", [], {"/blazegraph/namespace/kb/sparql"}),
            ("/", ["--store-kind", "qlever"], {"/"}),
            (
                "/g",
                ["--endpoint", f"{self.server.url}/q", "--update-endpoint", f"{self.server.url}/u"],
                {"/g", "/q", "/u"},
            ),
        ]:
            self.server.requests.clear()
            self.server.store_url = self.server.url + path
            self.send(numbered(1), "--replace", *flags)
            self.assertEqual({request.path.split("?")[0] for request in self.server.requests}, expected)

    def send_as(self, path, turtle, *flags):
        """The requests of a load, to a server that says yes to all."""
        self.server.choose = lambda request: answer(200, b"n\r\n2\r\n" if b"DISTINCT" not in request.body else b"n\n1")
        self.server.requests.clear()
        self.server.store_url = self.server.url + path
        self.send(turtle, *flags)
        return self.server.requests

    def test_what_the_other_kinds_need(self):
        wkt = "<http://www.opengis.net/def/crs/EPSG/0/25832> POINT(500000 5700000)"
        point = f'<urn:a> <urn:wkt> "{wkt}"^^<http://www.opengis.net/ont/geosparql#wktLiteral> .'
        for kind in ("rdf4j", "graphdb"):
            (upload,) = self.send_as("/r/rdf-graphs/service", point, "--store-kind", kind, "--no-check")
            self.assertIn(b'"POINT(9 51.45', upload.body)
        upload = self.send_as("/bigdata/sparql", numbered(1))[1]
        self.assertEqual(upload.path, "/bigdata/sparql?context-uri=http%3A%2F%2Fexample.org%2Fgraph")
        upload, *questions = self.send_as("/?access-token=abc", numbered(1), "--store-kind", "qlever")
        self.assertIn("access-token=abc&graph=", upload.path)
        self.assertEqual({(ask.path, ask.body.split(b"&")[-1]) for ask in questions}, {("/", b"access-token=abc")})
        self.assertIn("--persist-updates", self.log)

    def test_an_answer_that_ran_out_of_time_is_an_error(self):
        part = b'<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results/></sparql>'
        self.server.choose = lambda request: answer(200, part, X_SQL_State="S1TAT")
        self.assertIn("only a part", self.refused("query", "SELECT * { ?s ?p ?o }", "--endpoint", self.server.url))

    def test_mistakes(self):
        data = self.write("a.nt", numbered(1))
        for words, arguments in {
            "name the store": [],
            "not an http or https URL": ["--store", "store.ttl"],
            "unknown store kind": ["--store", self.server.store_url, "--store-kind", "jena"],
            "name the graph with --graph": ["--store", f"{self.server.store_url}?graph=urn:a"],
            "absolute IRI": ["--store", self.server.store_url, "--graph", "a> b"],
            "--update-endpoint": ["--store", f"{self.server.url}/g", "--replace"],
            "needs a schema": ["--store", self.server.store_url, "--with-ontology"],
        }.items():
            self.assertIn(words, self.refused("load", data, *arguments, status=2))
        self.assertEqual(self.server.requests, [])
        closed = f"http://127.0.0.1:{free_ports(1)[0]}/store"
        self.assertIn("cannot upload", self.refused("load", data, "--store", closed))
        self.assertNotIn("trying again", self.log)
