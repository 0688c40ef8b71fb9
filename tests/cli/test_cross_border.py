"""The steps of docs/cross-border.md."""
import csv
import re

from support.case import ROOT, Case
from support.graph import Graph
from support.stores import Oxigraph, Virtuoso

DATA = ROOT / "examples/cross-border"
FILES = ("data.ttl", "types.ttl", "ends.ttl", "network.ttl")
NL, DE = "http://example.org/nederland#", "http://example.org/deutschland/"
DUTCH, GERMAN = [NL + "wegvak-1", NL + "wegvak-2"], [DE + "Abschnitt.1", DE + "Abschnitt.2"]
CROSSING = "http://example.org/grenze/Uebergang"


class CrossBorder(Case):
    def prepare(self, border=DATA / "grenze.ttl"):
        """Returns all files as one."""
        for output, arguments in zip(
            FILES,
            (
                ("convert", DATA / "nederland", DATA / "deutschland.xml", "--crs", "CRS84"),
                ("link", "mapped", "data.ttl", "--mapping", "okstra-otl"),
                ("query", "dutch-links-as-okstra", "data.ttl"),
                ("link", "network", border, *FILES[:3]),
            ),
        ):
            self.run_program(*arguments, "-o", output)
            self.assertEqual(self.warnings, [])
        return border.read_bytes() + b"".join((self.folder / name).read_bytes() for name in FILES)

    def ask_oxigraph(self, turtle):
        store = Oxigraph()
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        store.add(turtle, "urn:test")
        answer = self.run_program("query", "route-across-border", "--endpoint", store.query_url, "-f", "csv")
        return list(csv.DictReader(answer.decode().splitlines()))

    def assert_route(self, rows, sections):
        expected = [(DUTCH[0], str(step), section) for step, section in enumerate(sections, 1)]
        self.assertEqual([(row["start"], row["step"], row["section"]) for row in rows], expected)

    def test_the_route_crosses_the_border(self):
        turtle = self.prepare()
        graph = Graph.parse(turtle)
        self.assertEqual(graph.subjects("rdf:type", "okstra:Ast"), {NL + "afrit"})
        self.assertIn((NL + "grens", "rdf:type", "okstra:Nullpunkt"), graph)
        rows = self.ask_oxigraph(turtle)
        self.assert_route(rows, [*DUTCH, CROSSING, *GERMAN])
        starts = [re.findall(r"[\d.]+", row.get("wkt", ""))[:2] for row in rows]
        self.assertEqual(
            [[round(float(number), 3) for number in start] for start in starts],
            [[5.99, 50.835], [6.005, 50.826], [], [6.022, 50.816], [6.04, 50.808]],
        )

    def test_same_as_does_instead_of_a_crossing(self):
        same = f"<{NL}grens> <http://www.w3.org/2002/07/owl#sameAs> <{DE}Nullpunkt.1> .\n"
        turtle = self.prepare(self.write("same.nt", same))
        self.assert_route(self.ask_oxigraph(turtle), DUTCH + GERMAN)

    def test_the_built_in_engine_needs_no_links(self):
        files = (DATA / "nederland", DATA / "deutschland.xml", DATA / "grenze.ttl")
        for source in (files, [self.write("linked.ttl", self.prepare())]):
            answer = self.run_program("query", "route-across-border", *source, "-f", "csv")
            self.assert_route(csv.DictReader(answer.decode().splitlines()), [*DUTCH, CROSSING, *GERMAN])

    def test_the_built_in_engine_keeps_to_one_time(self):
        def dated(section, end, day):
            return f'<{section}> <http://okstraowl.org/def/2018/okstraowl#gueltig_{end}___Abschnitt> "{day}" .\n'

        for dates, german in (
            (dated(CROSSING, "bis", "2010-01-01") + dated(GERMAN[0], "von", "2010-01-01"), []),
            (dated(CROSSING, "von", "2010-01-01") + dated(GERMAN[0], "bis", "31.12.2009"), []),
            (dated(CROSSING, "bis", "2010-01-02") + dated(GERMAN[0], "von", "2010-01-01"), GERMAN),
        ):
            files = (DATA / "nederland", DATA / "deutschland.xml", DATA / "grenze.ttl", self.write("dates.nt", dates))
            answer = self.run_program("query", "route-across-border", *files, "-f", "csv")
            self.assert_route(csv.DictReader(answer.decode().splitlines()), [*DUTCH, CROSSING, *german])

    def test_virtuoso_gives_the_same_route(self):
        store = Virtuoso()
        self.addCleanup(store.close)
        self.prepare()
        self.environment.update(store.environment)
        self.run_program("load", DATA / "grenze.ttl", *FILES, "--store", store.store_url)
        answer = self.run_program("query", "route-across-border", "--endpoint", store.query_url, "-f", "csv")
        self.assert_route(csv.DictReader(answer.decode().splitlines()), [*DUTCH, CROSSING, *GERMAN])
