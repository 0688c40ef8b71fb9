"""The ready queries on unusual data. test_ready_versions.py asks them in each version and place."""
import csv
import io
import re

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.stores import Oxigraph

MODEL = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
PREFIXES = """@prefix : <http://example.org/netz/> . @prefix okstra: <http://okstraowl.org/def/2018/okstraowl#> .
@prefix geo: <http://www.opengis.net/ont/geosparql#> . @prefix bldg: <http://www.opengis.net/citygml/building/2.0#> .
"""
# Name, function, height, position. Abschnitt.1 (B 901) starts at 412000 5760000; Abschnitt.4 (L 42) leads north.
BUILDINGS = [
    ("tower", "31001_2020", "35.0", "411970 5760000"),
    ("far_tower", "31001_2020", "40.0", "411900 5760000"),
    ("school", "31001_3021", "9.5", "411960 5760000"),
    ("far_school", "31001_3021", "9.5", "411850 5760000"),
    ("country_school", "31001_3021", "8", "412640 5760700"),
]
# Beside the tower: CityGML 1.0 with the height on its parts, and 3.0.
OTHER_VERSIONS = """
@prefix b1: <http://www.opengis.net/citygml/building/1.0#> .
@prefix b3: <http://www.opengis.net/citygml/building/3.0#> .
@prefix con: <http://www.opengis.net/citygml/construction/3.0#> .
:v1 a b1:Building ; b1:function___Building "31001_3065" ; geo:hasGeometry :tower.g ;
    b1:consistsOfBuildingPart___Building :v1.a, :v1.b .
:v1.a b1:measuredHeight___BuildingPart "4" . :v1.b b1:measuredHeight___BuildingPart "21.5" .
:v3 a b3:Building ; b3:function___AbstractBuilding "31001_3022" ; geo:hasGeometry :tower.g ;
    con:height___AbstractConstruction :v3.h .
:v3.h con:value___Height 22.5e0 .
"""
SURVEY = """
:Z.1 a okstra:ZEB_Objekt ; okstra:hat_Strecke___Streckenobjekt :T.1 ; okstra:hat_ZEB_Parameterwert___ZEB_Objekt :W.1 .
:T.1 okstra:auf_Abschnitt_oder_Ast___Teilabschnitt :Abschnitt.3 .
:Z.2 a okstra:ZEB_Objekt ; geo:hasGeometry :Z.2.g .
:Z.2.g geo:asWKT "<http://www.opengis.net/def/crs/EPSG/0/25832> POINT(412300 5760041)"^^geo:wktLiteral .
:W.1 okstra:Wert___ZEB_Parameterwert "2.5" ; okstra:von_ZEB_Parameter___ZEB_Parameterwert :P.1 .
:W.2 okstra:Wert___ZEB_Parameterwert "4.1" ; okstra:von_ZEB_Parameter___ZEB_Parameterwert :P.1 ;
    okstra:von_ZEB_Objekt___ZEB_Parameterwert :Z.2 .
:P.1 okstra:Parametergroesse___ZEB_Parameter "Spurrinnentiefe" .
:Baum.9 a okstra:Baum .
"""
DETOUR = """
:Umweg okstra:beginnt_bei_NP___Abschnitt :Nullpunkt.3 ; okstra:endet_bei_NP___Abschnitt :Nullpunkt.4 ;
    okstra:Laenge___Abschnitt 1.0 .
"""
WEIGHT_LIMIT = """
:V.1 okstra:hat_Strecke___Streckenobjekt [ okstra:auf_Abschnitt_oder_Ast___Teilabschnitt :Abschnitt.2 ] ;
    okstra:Umfang_der_Einschraenkung___Verkehrseinschraenkung [ okstra:Lastbeschraenkung___Umfang_VES %s ] .
"""
# The short cut and its sequel never were there at the same time.
HISTORY = """
:Alt okstra:beginnt_bei_NP___Abschnitt :Nullpunkt.2 ; okstra:endet_bei_NP___Abschnitt :Mitte ;
    okstra:Laenge___Abschnitt 0.1 ; okstra:gueltig_bis___Abschnitt "2010-01-01" .
:Neu okstra:beginnt_bei_NP___Abschnitt :Mitte ; okstra:endet_bei_NP___Abschnitt :Nullpunkt.3 ;
    okstra:Laenge___Abschnitt 0.1 ; okstra:gueltig_von___historisches_Objekt "2010-01-01" .
:Mitte okstra:in_Netzknoten___Nullpunkt :Knoten .
"""
SUCCESSION = [
    "Abschnitt.1 Abschnitt.2",
    "Abschnitt.1 Abschnitt.4",
    "Abschnitt.2 Abschnitt.3",
    "Ast.1 Abschnitt.2",
    "Ast.1 Abschnitt.4",
]
SECTIONS = ["Abschnitt.1 010", "Abschnitt.2 020", "Abschnitt.3 030", "Abschnitt.4 010", "Ast.1 011"]
# The columns that are looked at, and their rows.
ANSWERS = {
    "section-succession": ("section next", SUCCESSION),
    "sections": ("section number", SECTIONS),
    "route": ("section", ["Abschnitt.1", "Abschnitt.2", "Abschnitt.3"]),
    "shortest-route": ("step section kmSoFar", ["1 Abschnitt.1 0.638", "2 Abschnitt.2 1.385", "3 Abschnitt.3 1.965"]),
    "tall-buildings-near-road": ("building section", ["tower Abschnitt.1", "v1 Abschnitt.1", "v3 Abschnitt.1"]),
    "schools-near-road": ("building section", ["v1 Abschnitt.1", "v3 Abschnitt.1", "school Abschnitt.1"]),
    "condition-on-inventory": ("section survey value", ["Abschnitt.1 Z.2 4.1", "Abschnitt.3 Z.1 2.5"]),
    "missing-values": ("object property", ["Baum.9 Baumgattung___Baum"]),
    "objects-within-area": (
        "object",
        [f"Achshauptpunkt.{n}" for n in (1, 2, 3)] + ["Baum.1", "Netzknoten.1", "Nullpunkt.1"],
    ),
}
# Without links, the other objects keep their geometries, and some of those lie in the area.
OTHERS_IN_AREA = ["Z.2", "far_school", "far_tower", "school", "tower", "v1", "v3"]
UNLINKED = {"objects-within-area": ("object", ANSWERS["objects-within-area"][1] + OTHERS_IN_AREA)}


class ReadyQueries(Case):
    def others(self):
        buildings = "".join(
            f':{name} a bldg:Building ; bldg:function___Building "{function}" ; bldg:measuredHeight___Building '
            f'"{height}" ; geo:hasGeometry :{name}.g . :{name}.g geo:asWKT '
            f'"<http://www.opengis.net/def/crs/EPSG/0/25832> POINT({position})"^^geo:wktLiteral .\n'
            for name, function, height, position in BUILDINGS
        )
        return self.write("others.ttl", PREFIXES + buildings + OTHER_VERSIONS + SURVEY)

    def data(self, *flags):
        """The example with buildings, a survey, the links between them, and the ontology."""
        others = self.others()
        network = self.write("network.ttl", self.run_program("convert", EXAMPLE, *MODEL))
        commands = [["link", "network", network], ["ontology", *MODEL[1::2]], ["convert", EXAMPLE, *MODEL, *flags]]
        for kind in ("Building", "ZEB_Objekt"):
            commands.append(["link", "nearest", network, others, "--from", kind, "--to", "Abschnitt"])
        # Virtuoso refuses WKT that names its CRS.
        plain = re.sub(r"<http://www.opengis.net/def/crs/[^>]*> POINT\([^)]*", "POINT(0 0", others.read_text())
        parts = [self.write(f"{i}.ttl", self.run_program(*command)) for i, command in enumerate(commands)]
        return [self.write("plain.ttl", plain), *parts]

    def rows(self, name, columns, *source):
        table = csv.DictReader(io.StringIO(self.run_program("query", name, *source).decode()))
        return [" ".join(re.sub(".*[/#]", "", row[column]) for column in columns.split()) for row in table]

    def check(self, place, *source, more={}):
        for name, (columns, expected) in {**ANSWERS, **more}.items():
            runs = re.search("# runs: (.*)", (ROOT / f"queries/{name}.rq").read_text())[1]
            if re.search(place, runs):
                with self.subTest(name):
                    self.assertEqual(self.rows(name, columns, *source), expected)
                    self.assertNotIn("excludes nothing", self.log)
        self.assertIn("Nullpunkt 6", self.rows("class-counts", "class objects", *source))

    def test_on_files_with_links(self):
        self.check("files", *self.data())

    def test_on_files_without_links(self):
        self.check("files", EXAMPLE, self.others(), *MODEL, "--with-ontology", more=UNLINKED)
        self.assertEqual(self.warnings, [])

    def test_on_a_store_without_links(self):
        self.run_program("load", EXAMPLE, self.others(), *MODEL, "--with-ontology", "--store", "roads.o2r")
        self.check("files", "roads.o2r", more=UNLINKED)
        for name in re.findall(r"^\S+", self.run_program("query", "--list").decode(), re.MULTILINE):
            self.run_program("query", name, "roads.o2r")

    def test_measured_and_linked_distances_agree(self):
        for name in ("schools-near-road", "tall-buildings-near-road"):
            measured = self.rows(name, "metres", EXAMPLE, self.others(), *MODEL)
            self.assertEqual([*map(float, measured)], [*map(float, self.rows(name, "metres", *self.data()))])

    def test_a_weight_limit_bars_a_section_of_the_shortest_route(self):
        detour = self.write("detour.ttl", PREFIXES + DETOUR)
        for tonnes, sections in ((40, ["Abschnitt.2"]), (39.5, ["Abschnitt.4", "Umweg"])):
            limit = self.write("limit.ttl", PREFIXES + WEIGHT_LIMIT % tonnes)
            rows = self.rows("shortest-route", "section", EXAMPLE, detour, limit, *MODEL)
            self.assertEqual(rows, ["Abschnitt.1", *sections, "Abschnitt.3"])

    def test_routes_keep_to_one_time(self):
        def answers(history):
            data = EXAMPLE, self.write("history.ttl", PREFIXES + history), *MODEL
            return [
                self.rows(name, ANSWERS[name][0], *data) for name in ("section-succession", "route", "shortest-route")
            ]

        lifted_limit = WEIGHT_LIMIT % 9 + ':V.1 okstra:gueltig_bis___historisches_Objekt "2001-01-01" .'
        succession, route, shortest = answers(HISTORY + lifted_limit)
        self.assertEqual(set(succession) - set(SUCCESSION), {"Abschnitt.1 Alt", "Neu Abschnitt.3"})
        self.assertEqual((route, shortest), (ANSWERS["route"][1], ANSWERS["shortest-route"][1]))
        german = (HISTORY + lifted_limit).replace("2010-01-01", "31.12.2009", 1).replace("2010-01-01", "01.01.2010")
        self.assertEqual(answers(german.replace("2001-01-01", "31.01.2001")), [succession, route, shortest])
        succession, route, shortest = answers(HISTORY.replace('bis___Abschnitt "2010', 'bis___Abschnitt "9999'))
        self.assertIn("Alt Neu", succession)
        self.assertEqual(route, [*ANSWERS["route"][1], "Alt", "Neu"])
        self.assertEqual(shortest[1:3], ["2 Alt 0.738", "3 Neu 0.838"])

    def test_lengths_are_kilometres_in_every_version(self):
        old = EXAMPLE.read_text().replace("http://www.okstra.de/okstra/2.018.2", "http://schema.okstra.de/1008/okstra")
        in_metres = re.sub(r'(Laenge) uom="km">(\d)\.(\d+)', r"\1>\2\3", old)
        for name in ("sections", "route", "shortest-route"):
            expected = [*map(float, self.rows(name, "km", EXAMPLE))]
            for text in (old, in_metres):
                self.assertEqual([*map(float, self.rows(name, "km", self.write("netz.xml", text)))], expected)

    def test_a_length_in_another_unit_is_converted_or_left_out(self):
        def with_unit(unit):
            return self.write("netz.xml", EXAMPLE.read_text().replace('uom="km">0.638', f'uom="{unit}">63800'))

        self.assertEqual(self.rows("sections", "km", with_unit("cm"))[0], "0.638")
        data = with_unit("ft")
        for name in ("sections", "route"):
            self.assertEqual(self.rows(name, "km", data)[:2], ["", self.rows(name, "km", EXAMPLE)[1]])
        self.assertNotIn("63800", self.rows("shortest-route", "km", data))
        self.assertIn("the route cannot use 1 of the 5 edges", self.log)

    def test_on_oxigraph(self):
        store = Oxigraph()
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        for path in self.data("--crs", "CRS84"):
            store.add(path.read_bytes(), "urn:test")
        self.check("endpoint", "--endpoint", store.query_url)

    def test_a_road_is_named_as_engineers_say_it(self):
        text = EXAMPLE.read_text().replace("Strassennummer>901<", "Strassennummer>0901<")
        data = self.write("netz.xml", text.replace("Strassennummer>42<", "Strassennummer>0<"))
        roads = ["B 901", "B 901", "B 901", "Nordbrücker Landweg", "B 901"]
        self.assertEqual(self.rows("sections", "road", data, "--no-labels"), roads)

    def test_each_says_what_it_is_and_where_it_runs(self):
        for path in (ROOT / "queries").glob("*.rq"):
            self.assertRegex(path.read_text(), r"^# title: .+\n# runs: (files|any endpoint|GeoSPARQL endpoint).*\n# ")
