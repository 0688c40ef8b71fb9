"""Data of 1.012 in the vocabulary of 2.018.2, and the rename tables against the XSDs."""
import csv
import re
import subprocess

from support.case import BASE, CORPUS, ROOT, Case, okstra
from support.graph import Graph, Literal

XSD = CORPUS / "okstra/xsd"
OLD, NEW = XSD / "1.012/okstra.xsd", XSD / "2.018.2/okstra.xsd"
SRS = 'srsName="urn:adv:crs:ETRS89_UTM32"'
SECTIONS = {1: (1, 2), 2: (2, 3), 3: (2, 4), 4: (3, 1)}


def element(name, content, attributes=""):
    return f"<{name} {attributes}>{content}</{name}>"


def reference(name, target):
    return f'<{name} xlink:href="#{target}"/>'


def position(node):
    return f"{400000 + 1000 * node} {5700000 + 100 * node * node}"


def network(old):
    """The members of the same network in either version. The old one has its keys in all three forms."""

    def pick(in_old, in_new):
        return in_old if old else in_new

    def point(name, node):
        geometry = element("gml:Point", element("gml:pos", position(node)), f'gml:id="{name}" {SRS}')
        return element(pick("dargestellt_von_Punkt", "Punktgeometrie"), geometry)

    road_class = pick(element("Strassenklasse", element("Kennung", "B")), "B")
    name = element("Strassenklasse", road_class) + element("Strassennummer", 55)
    date = pick("2004-06-09", element("ASB_Datum", element("Tag", 9) + element("Monat", 6) + element("Jahr", 2004)))
    yield element(
        "Strasse",
        element("Erfassungsdatum", date) + element("hat_Strassenbezeichnung", element("Strassenbezeichnung", name)),
        'gml:id="S"',
    )
    place = pick("Nullpunktsort", "Nullpunktort")
    for node in range(1, 5):
        content = point(f"NK.P{node}", node) + element("Numerierungsbezirk", 4711) + element("Nummer", node)
        yield element("Netzknoten", content + reference("hat_Nullpunkt", f"NP{node}"), f'gml:id="NK{node}"')
        kind = pick(reference("Nullpunktart", "Nullpunktart.1" if node % 2 else "k1"), element("Nullpunktart", 1))
        content = point(f"NP.P{node}", node) + element("Zusatz", "O") + kind + reference("in_Netzknoten", f"NK{node}")
        yield element("Nullpunkt", content + reference("hat_" + place, f"O{node}"), f'gml:id="NP{node}"')
        station = element("Station", "0.25", 'uom="km"') + reference("auf_Abschnitt_oder_Ast", f"A{node}")
        content = element("bei_Strassenpunkt", element("Strassenpunkt", station))
        yield element(place, content + reference("bei_Nullpunkt", f"NP{node}"), f'gml:id="O{node}"')
    for number, (start, end) in SECTIONS.items():
        positions = element("gml:pos", position(start)) + element("gml:pos", position(end))
        line = element("gml:LineString", positions, f'gml:id="L{number}" {SRS}')
        begins, ends = reference("beginnt_bei_NP", f"NP{start}"), reference("endet_bei_NP", f"NP{end}")
        parts = (
            element("gueltig_von", "1999-01-15"),
            pick("", reference("zu_Strasse", "S")),
            element(pick("dargestellt_von_Linie", "Liniengeometrie"), line),
            element("Laenge", f"1.{number}", 'uom="km"') + element("Abschnitts_Astnummer", f"00{number}"),
            pick(begins + ends + reference("gehoert_zu_Strasse", "S"), ""),
            pick("", reference("Nummer_gehoert_zu_Strasse", "S") + ends + begins),
            element("Seitenarm", 0),
            pick(
                '<getrennt_verlaufende_Fahrbahn xlink:href="keys.xml#Zweig_der_Trennung.0"/>',
                element("getrennt_verlaufende_Fahrbahn", 0),
            ),
            element("Abschnittsfolgenummer", 10 * number),
        )
        yield element("Abschnitt", "".join(parts), f'gml:id="A{number}"')


def old_document():
    members = "".join(element("okstraObjekt", member) + "\n" for member in network(old=True))
    return element(
        "OKSTRAObjektmenge",
        "<gml:boundedBy><gml:Null>unknown</gml:Null></gml:boundedBy>"
        + members
        + element("okstraKeyValue", element("Nullpunktart", element("Kennung", 1), 'id="k1"')),
        'xmlns="http://schema.okstra.de/1012/okstra" xmlns:gml="http://www.opengis.net/gml" '
        'xmlns:xlink="http://www.w3.org/1999/xlink"',
    )


def about_the_network(graph):
    """With full IRIs, so that the namespace counts."""
    return {line for line in graph.text.splitlines() if re.match(f"<{BASE}[SNOAL]", line)}


class Network(Case):
    def setUp(self):
        super().setUp()
        self.old = self.write("old.xml", old_document())
        self.new = self.write("new.xml", okstra(*network(old=False)))

    def test_it_becomes_its_twin(self):
        subprocess.run(["xmllint", "--noout", "--nonet", "--quiet", "--schema", OLD, self.old], check=True)
        for more in ((), (CORPUS / "okstra/okstraowl-2017.ttl",)):
            twin = self.convert(self.new, "-s", NEW, *(flag for path in more for flag in ("-s", path)))
            self.assertGreater(len(about_the_network(twin)), 150)
            target = [flag for path in (NEW, *more) for flag in ("--target-schema", path)]
            for source in (("-s", OLD), ()):
                with self.subTest(more=more, source=source):
                    self.assertEqual(
                        about_the_network(self.convert(self.old, *source, *target)), about_the_network(twin)
                    )
                    self.assertEqual(self.warnings, [])
                    self.assertNotIn("no counterpart", self.log)

    def test_links_and_queries_give_the_same_answers(self):
        inputs = ((self.old, "-s", OLD, "--target-schema", NEW), (self.new, "-s", NEW))
        links = [self.run_program("link", "network", *flags, "--base", BASE) for flags in inputs]
        graphs = [self.run_program("convert", *flags, "--base", BASE) + more for flags, more in zip(inputs, links)]
        self.assertEqual(Graph.parse(links[0], base=BASE).values(":A1", "o2r:continuesInto"), {":A2", ":A3"})
        route = """PREFIX o: <http://okstraowl.org/def/2018/okstraowl#>
            SELECT ?a ?b ?road ?km WHERE {
              ?a (o:endet_bei_NP___Abschnitt/^o:beginnt_bei_NP___Abschnitt)+ ?b . ?b o:Laenge___Abschnitt ?km ;
                 o:zu_Strasse___Abschnitt/o:hat_Strassenbezeichnung___Strasse/o:Strassenklasse___Strassenbezeichnung
                 ?road } ORDER BY ?a ?b"""
        answers = [self.oxigraph(graph, query=route) for graph in graphs]
        self.assertEqual(len(answers[0]), 12)
        self.assertEqual(*answers)


class Tables(Case):
    def names(self, version):
        """All classes, and each property by itself and with its class."""
        path = XSD / version.replace("2.018", "2.018.2") / "okstra.xsd"
        terms = set(re.findall(r"(?m)^okstra:(\w+) a owl:", self.run_program("ontology", path).decode()))
        return {term.split("___")[0] if "___" in term else "class " + term for term in terms}

    def test_each_row_leads_from_an_old_name_to_a_new_one(self):
        tables = sorted((ROOT / "mappings/versions").glob("*.tsv"))
        names = {version: self.names(version) for version in {v for path in tables for v in path.stem.split("-")}}
        self.assertEqual(len(tables), 4)
        before = set()
        for path in tables:
            older, after = (names[version] for version in path.stem.split("-"))
            before |= older
            for row in csv.DictReader(path.read_text().splitlines()[1:], delimiter="\t"):
                with self.subTest(row):
                    self.assertIn(row["property"] or "class " + row["class"], before)
                    # A row that keeps a name only exempts its classes from a later row for all classes.
                    if row["becomes"] != row["property"]:
                        self.assertIn(("" if row["property"] else "class ") + row["becomes"], after)
                    self.assertEqual({"class " + name for name in row["class"].split()} - before - {"class *"}, set())

    def test_units_that_changed(self):
        strip = (
            '<Querschnittstreifen gml:id="q"><tatsaechliche_Laenge>1.234</tatsaechliche_Laenge></Querschnittstreifen>'
        )
        data = okstra(strip, namespace="http://schema.okstra.de/2016/okstra")
        graph = self.convert(data, "-s", XSD / "2.016/okstra.xsd", "--target-schema", NEW)
        self.assertEqual(
            graph.value(":q", "okstra:tatsaechliche_Laenge___Querschnittstreifen"), Literal("1234", "xsd:double")
        )
