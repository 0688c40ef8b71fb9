"""The server as programs use it."""
import concurrent.futures
import json
import select
import socket
import time
import urllib.parse

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT
from support.graph import Graph, Literal
from support.served import Served
from support.stores import Oxigraph

MODEL = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
NET = "http://example.org/netz/"
TREES = "SELECT ?s { ?s a okstra:Baum } ORDER BY ?s"
TREES_CSV = f"s\r\n{NET}Baum.1\r\n{NET}Baum.2\r\n".encode()
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
PRODUCT = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o"
ENDLESS = f"ASK {{ {PRODUCT} FILTER(CONCAT(STR(?c), STR(?f), STR(?i), STR(?l), STR(?o)) = 'none') }}"


class Serve(Served):
    def test_the_protocol(self):
        self.serve(EXAMPLE)
        form = urllib.parse.urlencode({"query": TREES})
        for options in [
            {"query": TREES},
            {"body": form, "headers": FORM},
            {"body": TREES, "headers": {"Content-Type": "application/sparql-query; charset=utf-8"}},
        ]:
            self.assertEqual(self.fetch("/sparql", "text/csv", **options).body, TREES_CSV)
        reply = self.fetch("/sparql", query="ASK { ?s a okstra:Ast }")
        self.assertEqual(reply.headers["Content-Type"], "application/sparql-results+json")
        self.assertTrue(json.loads(reply.body)["boolean"])
        reply = self.fetch("/sparql", "text/*;q=0.2, application/sparql-results+xml;q=0.5", query=TREES)
        self.assertEqual(reply.body.count(b"<uri>"), 2)
        graph = Graph.parse(self.fetch("/sparql", query="CONSTRUCT WHERE { ?s a okstra:Ast }").body, base=NET)
        self.assertEqual(graph.triples, {(":Ast.1", "rdf:type", "okstra:Ast")})

    def test_only_downloads_are_changed_for_spreadsheets(self):
        self.serve(EXAMPLE)
        query = 'SELECT ("=1" AS ?x) {}'
        self.assertEqual(self.fetch("/sparql", "text/csv", query=query).body, b"x\r\n=1\r\n")
        self.assertEqual(self.fetch("/query", query=query, format="csv").body, b"x\r\n'=1\r\n")

    def test_everything_is_dereferenceable(self):
        self.serve(EXAMPLE, *MODEL)
        whole = self.graph("convert", EXAMPLE, *MODEL, base=NET)
        expected = {t for t in whole.triples if t[0].startswith(":Strasse.1")}
        for media_type in ("text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"):
            reply = self.fetch("/Strasse.1", media_type)
            self.assertEqual((reply.headers.get_content_type(), reply.headers["Vary"]), (media_type, "Accept"))
            self.assertEqual(Graph(self.oxigraph(reply.body, media_type).text, NET).triples, expected)
        self.assertEqual(self.fetch("/netz/Strasse.1").body, self.fetch("/resource", iri=NET + "Strasse.1").body)
        self.assertEqual(self.fetch("/Strasse.1", "text/html,*/*;q=0.8").headers.get_content_type(), "text/html")
        for name in ("okstra:Baum", "okstra:Baumhoehe___Baum", "okstra:Baumgattung.030"):
            self.assertTrue(Graph.parse(self.fetch("/resource", iri=name).body).values(name, "rdfs:label"))
        ontology = Graph.parse(self.fetch("/def/2018/okstraowl").body)
        self.assertIn(Literal("Baum", None, "de"), ontology.values("okstra:Baum", "rdfs:label"))

    def test_without_a_schema_terms_are_described_by_their_use(self):
        base = "http://roads.example/data#"
        self.serve(EXAMPLE, "--base", base, self.write("more.nt", f"<{base}Baum.1> <urn:near> <urn:elsewhere> .\n"))
        for path, parameters in (("/resource", {"iri": "okstra:Baum"}), ("/def/2018/okstraowl", {})):
            graph = Graph.parse(self.fetch(path, **parameters).body)
            self.assertEqual(graph.value("okstra:Baum", "rdf:type"), "rdfs:Class")
        self.assertEqual(graph.value("okstra:Baumhoehe___Baum", "rdf:type"), "rdf:Property")
        self.assertIn(b"Baumhoehe", self.fetch("/def/2018/okstraowl", "text/html").body)
        self.assertIn(f"<{base}Ast.1> ".encode(), self.fetch("/data", "application/n-triples").body)
        self.assertIn(b"<urn:near>", self.fetch("/resource", iri="urn:elsewhere").body)
        self.assertEqual(self.fetch("/def/2017/okstraowl").status, 404)

    def test_objects_answer_at_their_own_iris(self):
        self.serve(EXAMPLE, "--base", "https://roads.example/data/", "--public-name", "roads.example")
        reply = self.fetch("/data/Ast.1", headers={"Host": "roads.example"})
        self.assertIn((":Ast.1", "rdf:type", "okstra:Ast"), Graph.parse(reply.body, base="https://roads.example/data/"))

    def test_bad_requests(self):
        self.serve(EXAMPLE)
        for status, path, options in [
            (400, "/sparql", {}),
            (400, "/sparql", {"query": "SELECT"}),
            (400, "/sparql", {"query": "SELECT * { ?s nothing:known ?o }"}),
            (400, "/sparql", {"query": "ASK {}", "default-graph-uri": "no IRI"}),
            (400, "/sparql", {"query": "DROP ALL"}),
            (400, "/search?q=%FF", {}),
            (403, "/sparql", {"body": "update=DROP+ALL", "headers": FORM}),
            (403, "/", {"headers": {"Host": "other.example"}}),
            (403, "/", {"headers": {"Host": "127.0.0.1.other.example"}}),
            (404, "/Baum.3", {}),
            (404, "/assets/../server.c", {}),
            (404, "/resource", {"iri": NET + "Baum.1> ?p ?o } #"}),
            (405, "/Baum.1", {"method": "DELETE"}),
            (406, "/Baum.1", {"accept": "image/png"}),
            (413, "/sparql", {"body": "query=" + "+" * (2 << 20), "headers": FORM}),
            (415, "/sparql", {"body": "DROP ALL", "headers": {"Content-Type": "application/sparql-update"}}),
        ]:
            with self.subTest(path=path, status=status):
                self.assertEqual(self.fetch(path, **options).status, status)
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)
        self.assertIn("cannot listen", self.refused("serve", EXAMPLE, "--port", urllib.parse.urlsplit(self.url).port))

    def test_a_query_reads_no_file_and_no_network(self):
        self.serve(EXAMPLE)
        private = self.write("private.ttl", "<urn:a> <urn:b> 'private' .")
        with socket.create_server(("127.0.0.1", 0)) as listener:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
            for source in (private.as_uri(), url):
                reply = self.fetch("/sparql", "text/csv", query=f"SELECT ?o FROM <{source}> {{ ?s ?p ?o }}")
                self.assertEqual(reply.body, b"o\r\n")
            for service in (f"<{url}>", f"SILENT <{url}>"):
                reply = self.fetch("/sparql", query=f"SELECT * {{ SERVICE {service} {{ ?s ?p ?o }} }}")
                self.assertEqual(reply.status, 400)
            self.assertEqual(select.select([listener], [], [], 0)[0], [])

    def test_a_slow_query_is_stopped_and_blocks_nobody(self):
        self.serve(EXAMPLE, "--time-limit", 3)
        slow = self.send("/sparql", query=ENDLESS)
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)
        self.assertEqual(select.select([slow.sock], [], [], 0)[0], [])
        answer = slow.getresponse()
        self.assertEqual((answer.status, answer.read()), (503, b"Stopped at the time limit of 3 s.\n"))
        # The server must stop while this one runs.
        self.send("/sparql", query=ENDLESS)
        self.fetch("/assets/icon.svg")

    def test_a_query_ends_when_its_client_leaves(self):
        self.serve(EXAMPLE, "--time-limit", 600)

        def wait_for(status):
            for _ in range(600):
                if self.fetch("/sparql", query="ASK {}").status == status:
                    return
                time.sleep(0.1)
            self.fail(f"the status never became {status}")

        # One more than the server takes, since a probe may hold a place just as one of them comes.
        clients = [self.send("/sparql", query=ENDLESS) for _ in range(17)]
        wait_for(503)
        for client in clients:
            client.close()
        wait_for(200)

    def test_an_answer_beyond_the_memory_limit_is_not_sent_in_part(self):
        self.serve(EXAMPLE, "--memory-limit", 20)
        reply = self.fetch("/sparql", "text/csv", query=f"SELECT * {{ {PRODUCT} }}")
        error, note = reply.body.decode().splitlines()
        self.assertEqual((reply.status, error), (500, "this needs more memory than the limit of 20 MB"))
        self.assertIn("share no variable", note)
        query = f"SELECT ?a {{ {PRODUCT} }} LIMIT 100000"
        self.assertEqual(len(self.fetch("/sparql", "text/csv", query=query).body.splitlines()), 100001)
        self.assertIn(b"<h2>100000 results", self.fetch("/query", query=query).body)

    def test_large_answers_do_not_pile_up_for_slow_clients(self):
        self.serve(EXAMPLE, "--memory-limit", 70)
        query = f"SELECT ('{'x' * 298}' AS ?x) {{ {PRODUCT} }} LIMIT 100000"
        unread = [self.send("/sparql", query=query, format="csv").getresponse() for _ in range(3)]
        self.assertEqual([answer.status for answer in unread], [200, 200, 503])
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)
        self.assertEqual(len(unread[0].read()), 30000003)

    def test_parameters_choose_the_graphs(self):
        self.serve(self.write("both.nq", "<urn:a> <urn:p> <urn:o> <urn:g1> .\n<urn:b> <urn:p> <urn:o> <urn:g2> .\n"))
        query = "SELECT ?s ?g FROM <urn:g2> { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?s"
        for parameters, rows in [
            ("", ["urn:b,"]),
            ("default-graph-uri=", ["urn:b,"]),
            ("default-graph-uri=urn:g1", ["urn:a,"]),
            ("default-graph-uri=urn:g1&default-graph-uri=urn:g2", ["urn:a,", "urn:b,"]),
            ("named-graph-uri=urn:g1", ["urn:a,urn:g1"]),
        ]:
            reply = self.fetch(f"/sparql?{parameters}&{urllib.parse.urlencode({'query': query})}", "text/csv")
            self.assertEqual(reply.body.decode().split()[1:], rows)

    def test_the_options_hold_for_queries_and_not_for_pages(self):
        quads = self.write("more.nq", "<urn:a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:Own> <urn:g> .")
        self.serve(EXAMPLE, quads, *MODEL, "--infer", "--default-graph", "own")
        query = "ASK { :Ast.1 a okstra:Abschnitt_oder_Ast FILTER NOT EXISTS { <urn:a> ?p ?o } }"
        self.assertEqual(self.fetch("/sparql", "text/csv", query=query).body, b"true\r\n")
        self.assertIn(b"urn:Own", self.fetch("/", "text/html").body)

    def test_a_load_into_the_store_is_seen(self):
        self.run_program("load", self.write("first.nt", "<urn:a> <urn:b> <urn:c> ."), "--store", "roads.o2r")
        self.serve("roads.o2r")
        self.assertEqual(self.fetch("/Baum.1").status, 404)
        self.run_program("load", EXAMPLE, "--store", "roads.o2r")
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)
        self.assertEqual(self.fetch("/Baum.1").status, 200)
        self.assertIn(b">Netzknoten.1<", self.fetch("/search", "text/html", q="WESTHEIM").body)

    def test_readers_of_a_store_see_whole_loads(self):
        def load(number):
            lines = "".join(f"<urn:s{i}> <urn:load> {number} .\n" for i in range(500))
            self.run_program("load", self.write("data.ttl", lines), "--store", "roads.o2r", "--replace")

        def counts(_):
            reply = self.fetch("/sparql", "text/csv", query="SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?o")
            return reply.body

        load(0)
        self.serve("roads.o2r")
        with concurrent.futures.ThreadPoolExecutor(4) as readers:
            for number in range(1, 4):
                answers = readers.map(counts, range(40))
                load(number)
                self.assertEqual(set(answers), {b"n\r\n500\r\n"})

    def test_a_store_that_breaks_is_the_fault_of_the_server(self):
        self.run_program("load", EXAMPLE, "--store", "roads.o2r")
        self.run_program("load", EXAMPLE, "--store", "spare.o2r")
        self.serve("roads.o2r")
        self.write("broken", "no store").replace(self.folder / "roads.o2r")
        for path in ("/", "/Baum.1", "/sparql?query=ASK{}"):
            self.assertEqual(self.fetch(path, "text/html").status, 500)
        (self.folder / "spare.o2r").replace(self.folder / "roads.o2r")
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)

    def test_in_front_of_an_endpoint(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        store.add(self.run_program("convert", EXAMPLE, *MODEL), "urn:data")
        store.add(self.run_program("ontology", *MODEL[1::2]), "urn:model")
        self.serve("--endpoint", store.query_url, "--base", NET)
        self.assertEqual(self.fetch("/sparql", "text/csv", query=TREES).body, TREES_CSV)
        for graph, expected in (("urn:data", TREES_CSV), ("urn:model", b"s\r\n")):
            reply = self.fetch("/sparql", "text/csv", query=TREES, **{"default-graph-uri": graph})
            self.assertEqual(reply.body, expected)
        for path, parameters, expected in [
            ("/", {}, ">Netzknoten<"),
            ("/model", {}, ">Abschnitt_oder_Ast<"),
            ("/Baum.1", {}, ">Laubbaum<"),
            ("/Nullpunkt.2", {}, ">Ast.1<"),
            ("/resource", {"iri": "okstra:Baum"}, "<td>0..1</td>"),
            ("/search", {"q": "WESTHEIM"}, ">Netzknoten.1<"),
            ("/search", {"q": '")) } \\'}, ">0 found<"),
        ]:
            self.assertIn(expected, self.fetch(path, "text/html", **parameters).body.decode())
        for query in (
            f"ASK {{ SERVICE <{store.query_url}> {{}} }}",
            "ASK {} ; DROP ALL",
            "SELECT (bif:now() AS ?x) {}",
        ):
            reply = self.fetch("/sparql", query=query)
            self.assertEqual(reply.status, 400)
            self.assertRegex(reply.body, b"not passed on|only read")
        store.kill()
        self.assertEqual(self.fetch("/Baum.1").status, 502)
