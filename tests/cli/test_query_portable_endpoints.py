"""A query in ok: is expanded to the terms that a real store holds, and has the answer that it has on files."""
import time
import urllib.parse

from support.faulty import Faulty
from support.portable_data import DATA, LENGTHS, PREFIXES, PortableCase
from support.served import Served
from support.stores import Oxigraph, Virtuoso


class AtEndpoint(PortableCase):
    @classmethod
    def start(cls, store):
        cls.store = store
        cls.addClassCleanup(store.close)
        store.add((PREFIXES + DATA).encode(), "http://example.org/graph")

    def setUp(self):
        super().setUp()
        self.environment.update(no_proxy="127.0.0.1")
        self.source = ["--endpoint", self.store.query_url, "--base", "http://example.org/"]


class AtVirtuoso(AtEndpoint):
    @classmethod
    def setUpClass(cls):
        # So low a limit cuts the list of the store's terms too.
        cls.start(Virtuoso(ResultSetMaxRows=100))

    def test_answers(self):
        self.check_answers()

    def test_units_are_never_mixed_silently(self):
        self.check_unit_warnings()

    def test_many_rows_and_key_values(self):
        turtle = "".join(f":p{i} v18:Pflanze___Hecke v18:Pflanze.{i} . :q{i} ok:Pflanze '{i}' . " for i in range(150))
        self.store.add((PREFIXES + turtle).encode(), "http://example.org/plants")
        counts = self.rows("SELECT ?code (COUNT(*) AS ?n) { ?s ok:Pflanze ?code } GROUP BY ?code")
        self.assertEqual(counts, sorted(f"{i} 2" for i in range(150)))

    def test_a_filter_that_it_may_skip_gets_a_warning(self):
        rest = "?t ok:Baumgattung ?code MINUS { ?t a ok:Baum } OPTIONAL { ?t ok:Name ?name }"
        self.rows(f"SELECT * {{ {rest} }}")
        self.assertIn("start it with the class", self.warnings[0])
        self.assertEqual(self.rows(f"SELECT * {{ ?t a ok:Baum . {rest} }}", "--strict"), [])

    def test_a_join_that_it_may_get_wrong_gets_a_note(self):
        self.rows('SELECT * { ?t ok:Baumgattung "030" ; ok:Baumgattung___key [ rdfs:label "Laubbaum" ] }')
        self.assertIn("note: Virtuoso may answer this wrongly", self.log)
        self.assertEqual(self.rows("SELECT * { ?s a ok:Achse ; ok:hat_Achselement/ok:Laenge ?m }"), ["axis 200.5"])
        self.assertNotIn("note", self.log)


class AtOxigraph(AtEndpoint, Served):
    @classmethod
    def setUpClass(cls):
        cls.start(Oxigraph())

    def test_answers(self):
        self.check_answers()

    def test_units_are_never_mixed_silently(self):
        self.check_unit_warnings()

    def test_explain_shows_what_is_sent(self):
        sent = self.run_program("query", "--explain", "SELECT *\n{ ?s a ok:Achse } # axes", *self.source).decode()
        self.assertIn("SELECT ?s\n{ ?s rdf:type <http://okstraowl.org/def/2018/okstraowl#Achse> } # axes\n", sent)
        self.assertEqual(self.store.select(sent), [{"s": "http://example.org/axis"}])

    def test_a_template_keeps_its_terms(self):
        graph = self.run_program("query", "CONSTRUCT WHERE { :old ok:Laenge ?km }", *self.source, "-f", "ntriples")
        self.assertIn(b'<http://okstraowl.org/def/okstraowl#Laenge> "0.6381"^^', graph)

    def test_what_cannot_be_expanded_is_refused(self):
        errors = {
            "SELECT * { :oak ok:Baumgattung+ ?code }": "under *, + or ?",
            "SELECT * { :oak ?p ?o FILTER(?p != ok:Laenge) }": "list the ok: terms",
            "SELECT (COUNT(DISTINCT *) AS ?n) { ?s ok:Baumgattung ?code }": "COUNT(DISTINCT *)",
            "SELECT * { ?s a ok:Baum OPTION (TRANSITIVE) }": "only in standard SPARQL",
        }
        for query, error in errors.items():
            self.assertIn(error, self.refused("query", query, *self.source))

    def test_an_empty_answer_names_the_nearest_terms(self):
        self.assertEqual(self.rows("SELECT * { ?s a ok:section ; ok:Baumgattung/rdfs:label ?text }"), [])
        self.assertIn("no ok:section; the nearest that it has is ok:Abschnitt", self.log)
        self.assertIn("ok:Baumgattung___key leads to the key value", self.log)

    def test_describe_says_what_it_misses(self):
        self.run_program("query", "DESCRIBE ok:Baumgattung.040", *self.source)
        self.assertIn("DESCRIBE finds an ok: term only in data of --preset portable", self.warnings[0])

    def test_serve_asks_a_slow_store_for_its_terms_once_and_says_so(self):
        proxy = Faulty(self.store)
        self.addCleanup(proxy.close)
        listings = []

        def slow_down(request):
            if b"SELECT ?p ?class" in urllib.parse.unquote_to_bytes(request.body.replace(b"+", b" ")):
                listings.append(request)
                time.sleep(1)

        proxy.choose = slow_down
        self.serve("--endpoint", proxy.url + urllib.parse.urlsplit(self.store.query_url).path)
        first, second = (self.fetch("/sparql", "text/csv", query="SELECT * { ?s a ok:Achse }") for _ in range(2))
        self.assertEqual((first.body.split(), first.headers["X-Warning"]), ([b"s", b"http://example.org/axis"], None))
        self.assertEqual((second.body, len(listings)), (first.body, 1))
        self.assertIn("the terms that the store had up to 5 minutes ago", second.headers["X-Warning"])

    def test_serve_and_service_expand_too(self):
        pattern = "?s a ok:Abschnitt ; ok:Laenge ?km"
        self.serve("--endpoint", self.store.query_url)
        lines = self.fetch("/sparql", "text/csv", query=f"SELECT * {{ {pattern} }}").body.decode().split()
        self.assertIn("http://example.org/old,0.6381", lines)
        self.load("")
        query = f"SELECT ?s ?km {{ SERVICE <{self.store.query_url}> {{ GRAPH ?g {{ {pattern} }} }} }}"
        self.assertEqual(self.rows(query), LENGTHS)
