"""What the tests of `load` share."""
from support.faulty import Faulty
from support.served import Served

GRAPH = "http://example.org/graph"


def numbered(count, name="thing"):
    return "".join(f'<urn:{name}:{number}> <urn:p> "value {number}" .\n' for number in range(count))


class LoadCase(Served):
    """All tests of a class share one store of `kind`, which is emptied for each."""

    @classmethod
    def setUpClass(cls):
        cls.store = cls.kind()
        cls.addClassCleanup(cls.store.close)

    def setUp(self):
        super().setUp()
        secrets = ("OKSTRA2RDF_USER", "OKSTRA2RDF_PASSWORD", "OKSTRA2RDF_TOKEN")
        self.environment = {name: value for name, value in self.environment.items() if name not in secrets}
        self.environment.update(self.store.environment, HOME=str(self.folder))
        for graph in self.graphs():
            self.store.update(f"DROP SILENT GRAPH <{graph}>")

    def graphs(self):
        """The size of each graph, without Virtuoso's own."""
        rows = self.store.select("SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g")
        ours = ("urn:okstra2rdf:", "http://example.org/", "http://okstraowl.org/")
        return {row["g"]: int(row["n"]) for row in rows if row["g"].startswith(ours)}

    def faulty(self, **options):
        server = Faulty(self.store, **options)
        self.addCleanup(server.close)
        return server

    def load(self, *arguments, to=None, **options):
        self.run_program("load", *arguments, "--store", (to or self.store).store_url, **options)

    def load_text(self, turtle, *arguments, **options):
        self.load(self.write("data.ttl", turtle), "--graph", GRAPH, *arguments, **options)

    def values(self, pattern):
        """What ?v is in the pattern, in any graph."""
        prefixes = "PREFIX geo: <http://www.opengis.net/ont/geosparql#> PREFIX o2r: <urn:okstra2rdf:vocab#>"
        return sorted(row["v"] for row in self.store.select(f"{prefixes} SELECT ?v {{ GRAPH ?g {{ {pattern} }} }}"))


def transfer(*objects, kind="FULL"):
    return f"""<TRANSFER xmlns="http://www.interlis.ch/INTERLIS2.3">
        <HEADERSECTION SENDER="test" VERSION="2.3"><MODELS><MODEL NAME="M"/></MODELS></HEADERSECTION>
        <DATASECTION><M.T BID="b" KIND="{kind}">{"".join(objects)}</M.T></DATASECTION></TRANSFER>"""


def sign(identifier, text, *bolts, operation=""):
    return (
        f'<M.T.Sign TID="{identifier}" {operation and f"OPERATION={operation!r}"}><Text>{text}</Text>'
        f"<Place><COORD><C1>2600000</C1><C2>{1200000 + len(text)}</C2></COORD></Place><Bolts>"
        + "".join(f"<M.Bolt><Size>{size}</Size></M.Bolt>" for size in bolts)
        + "</Bolts></M.T.Sign>"
    )
