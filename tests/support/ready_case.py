"""Asks every ready query of the network in one_network.py, and knows the right answers."""
import csv
import io
import re

from support.case import ROOT, Case
from support.one_network import Network
from support.stores import Oxigraph, Virtuoso

DUTCH = ROOT / "examples/cross-border/nederland"
ACROSS_BORDER = "route-across-border"
NEEDS_ONTOLOGY = "missing-values"
GRAPH = "urn:test"
OKSTRA_TERM = r"^http://okstraowl.org/def/(?:\d+/)?okstraowl#(.+?)(___.*)?$"
# Name, function, height and position. West (B 901) starts at 412000 5760000, and Nord (L 42a) leads north.
BUILDINGS = [
    ("tower", "31001_2020", "35.0", "411970 5760000"),
    ("far_tower", "31001_2020", "40.0", "411900 5760000"),
    ("school", "31001_3021", "9.5", "411960 5760000"),
    ("country_school", "31001_3021", "8", "412690 5760700"),
]
CITY = f"""<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
    xmlns:bldg="http://www.opengis.net/citygml/building/2.0">{"".join(
    f'<cityObjectMember><bldg:Building gml:id="{name}"><bldg:function>{function}</bldg:function>'
    f'<bldg:measuredHeight>{height}</bldg:measuredHeight><gml:location><gml:Point srsName="EPSG:25832">'
    f"<gml:pos>{position}</gml:pos></gml:Point></gml:location></bldg:Building></cityObjectMember>"
    for name, function, height, position in BUILDINGS)}</CityModel>"""
ALIGNMENT = """<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2">
    <Units><Metric linearUnit="meter"/></Units><CoordinateSystem epsgCode="25832"/>
    <Alignments><Alignment name="A 100" length="200" staStart="900"><CoordGeom>
    <Line><Start>5760900 415000</Start><End>5761100 415000</End></Line>
    </CoordGeom></Alignment></Alignments></LandXML>"""
PREFIXES = {
    "geo": "http://www.opengis.net/ont/geosparql#",
    "geof": "http://www.opengis.net/def/function/geosparql/",
    "o2r": "urn:okstra2rdf:vocab#",
    "ok": "http://okstraowl.org/def/okstraowl#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
BORDER = """<http://example.org/nederland#grens> <http://www.w3.org/2002/07/owl#sameAs> <http://example.org/netz/NP4> .
"""

# The columns that are looked at, and their rows.
ANSWERS = {
    "sections": (
        "section number road km",
        [
            "Alt 210 L 42a 0.25",
            "Mitte 020 B 901 0.747",
            "Neu 220 L 42a 0.125",
            "Nord 110 L 42a 0.702",
            "Ost 030 B 901 0.58",
            "Rampe 031 B 901 0.05",
            "Umweg 120 L 42a 0.975",
            "West 010 B 901 0.638",
        ],
    ),
    "section-succession": (
        "section point next",
        [
            "Mitte NP3 Ost",
            "Neu NP3 Ost",
            "Nord NP4 Umweg",
            "Ost NP5 Rampe",
            "Rampe NP5 Rampe",
            "Umweg NP3 Ost",
            "West NP2 Alt",
            "West NP2 Mitte",
            "West NP2 Nord",
        ],
    ),
    "route": ("section km", ["Mitte 0.747", "Nord 0.702", "Ost 0.58", "Umweg 0.975", "West 0.638"]),
    "shortest-route": (
        "step section km kmSoFar",
        ["1 West 0.638 0.638", "2 Nord 0.702 1.34", "3 Umweg 0.975 2.315", "4 Ost 0.58 2.895"],
    ),
    ACROSS_BORDER: (
        "start step section",
        ["wegvak-1 1 wegvak-1", "wegvak-1 2 wegvak-2", "wegvak-1 3 Umweg", "wegvak-1 4 Ost"],
    ),
    "tall-buildings-near-road": ("building height section metres", ["tower 35 West 30"]),
    "schools-near-road": ("building function section metres", ["school 31001_3021 West 40"]),
    "condition-on-inventory": (
        "section survey parameter value",
        ["Ost MessungOst Spurrinnentiefe 2.5", "West MessungWest Spurrinnentiefe 4.1"],
    ),
    "objects-within-area": (
        "object class",
        ["NK1 ok:Netzknoten", "NP1 ok:Nullpunkt", "far_tower Building", "school Building", "tower Building"],
    ),
    "axis-and-ifc-alignment": ("name axis", ["A 100 Umgehung"]),
    NEEDS_ONTOLOGY: ("object property", ["NP6 ok:Nullpunktart"]),
    "class-counts": (
        "class objects",
        [
            "ok:Strassenpunkt 12",
            "ok:Abschnitt 7",
            *(f"ok:{name} 6" for name in ("Netzknoten", "Nullpunkt", "Nullpunktort")),
            *(f"ok:{name} 3" for name in ("Achshauptpunkt", "Teilabschnitt")),
            *(f"ok:{name} 2" for name in ("Achselement", "Strasse", "Strassenbezeichnung", "Umfang_VES")),
            *(f"ok:{name} 2" for name in ("Verkehrseinschraenkung", "ZEB_Objekt")),
            *(f"ok:{name} 1" for name in ("Achse", "Ast", "Strecke", "ZEB_Parameter")),
        ],
    ),
}
# OKSTRA 1 has a class for the file's root, and five for a survey's values where OKSTRA 2 has one.
REMODELLED = ("ok:OKSTRAObjektmenge 1", "ok:Wert_einer_Zustandsgroesse 2", "ok:ZEB_Parameterwert 2")
RENAMED = {"ok:Nullpunktsort 6": "ok:Nullpunktort 6"}


def shortened(cell):
    """Stores spell numbers in their own ways, and a class or property is named as its version and schema name it."""
    if re.fullmatch(r"\d+\.\d+(E-?\d+)?", cell, re.IGNORECASE):
        return f"{float(cell):g}"
    return re.sub(".*[/#]", "", re.sub(OKSTRA_TERM, r"ok:\1", cell))


class ReadyCase(Case):
    def files(self, version):
        """The network, which lacks one mandatory value, and then its surroundings."""
        document = re.sub(r'(gml:id="NP6".*?)<Nullpunktart .*</Nullpunktart>', r"\1", Network(version).document())
        network = self.write("netz.xml", document)
        others = {"stadt.gml": CITY, "trasse.xml": ALIGNMENT, "grenze.nt": BORDER}
        return [network, DUTCH, *(self.write(name, text) for name, text in others.items())]

    def linked(self, version, schema, *flags):
        """All that an endpoint needs, as N-Triples in CRS84, and apart from it the Dutch objects' OKSTRA classes."""
        files, triples = self.files(version), ("-f", "ntriples")
        data = self.write("data.nt", self.run_program("convert", *files, *schema, *flags, "--crs", "CRS84", *triples))
        ends = self.write("ends.nt", self.run_program("query", "dutch-links-as-okstra", data, *triples))
        self.assertEqual(ends.read_text().count("/def/okstraowl#"), 6)
        parts = [
            data.read_bytes(),
            self.run_program("link", "network", data, ends, *triples),
            self.run_program("link", "nearest", *files, *schema, "--from", "Building", "--to", "Abschnitt", *triples),
        ]
        return b"".join(parts), self.run_program("link", "mapped", data, "--mapping", "okstra-otl", *flags, *triples)

    def asking(self, *source):
        def ask(name, _):
            rows = list(csv.DictReader(io.StringIO(self.run_program("query", name, *source).decode())))
            self.assertEqual([line for line in self.warnings if line.startswith(name)], [])
            return rows

        return ask

    def assert_answers(self, place, version, schema, ask, names=ANSWERS):
        """`place` matches what the queries that run there say under "runs:"."""
        for name in names:
            columns, expected = ANSWERS[name]
            text = (ROOT / f"queries/{name}.rq").read_text()
            if not re.search(f"# runs: .*{place}", text) or (name == NEEDS_ONTOLOGY and not schema):
                continue
            with self.subTest(name, version=version, schema=[path.name for path in schema[1::2]]):
                rows = [
                    " ".join(shortened(row.get(column, "")) for column in columns.split()) for row in ask(name, text)
                ]
                if name == "class-counts":
                    rows = [RENAMED.get(row, row) for row in rows if row.startswith("ok:") and row not in REMODELLED]
                # A schema of OKSTRA 2 rightly demands more of the other classes than OKSTRA 1 has.
                if name == NEEDS_ONTOLOGY and version == "1.012":
                    rows = [row for row in rows if row.startswith("NP")]
                self.assertEqual(rows, expected)

    def check_endpoint(self, store, place, variants, ask, *flags, without=()):
        self.addCleanup(store.close)
        self.environment.update(store.environment)
        for version, schema in variants:
            linked, dutch_classes = self.linked(version, schema, *flags)
            if schema and NEEDS_ONTOLOGY not in without:
                namespace = "--namespace", f"http://okstraowl.org/def/{version.replace('.', '')}/okstraowl#"
                linked += self.run_program("ontology", *schema[1::2], *(flags or namespace), "-f", "ntriples")
            self.run_program(
                "load", self.write("linked.nt", linked), "--store", store.store_url, "--graph", GRAPH, "--replace"
            )
            self.assert_answers(
                place, version, schema, ask, [name for name in ANSWERS if name not in (ACROSS_BORDER, *without)]
            )
            # Now the Dutch links count as sections, in all other queries too.
            store.add(dutch_classes, GRAPH)
            self.assert_answers(place, version, schema, ask, [ACROSS_BORDER])

    # Each of the following takes pairs of a version and the flags that name its schema.

    def check_files(self, variants):
        for version, schema in variants:
            source = files = self.files(version)
            if schema:
                # Reading a schema takes long, so the other queries share one conversion.
                with_ontology = self.asking(*files, *schema, "--with-ontology")
                self.assert_answers("files", version, schema, with_ontology, [NEEDS_ONTOLOGY])
                source = [self.write("data.nt", self.run_program("convert", *files, *schema, "-f", "ntriples"))]
            others = [name for name in ANSWERS if name != NEEDS_ONTOLOGY]
            self.assert_answers("files", version, schema, self.asking(*source), others)

    def check_embedded_store(self, variants):
        for number, (version, schema) in enumerate(variants):
            store, ontology = f"{number}.o2r", ["--with-ontology"] if schema else []
            self.run_program("load", *self.files(version), *schema, *ontology, "--store", store)
            self.assert_answers("files", version, schema, self.asking(store))

    def check_virtuoso(self, variants):
        store = Virtuoso()
        self.check_endpoint(store, "any endpoint", variants, self.asking("--endpoint", store.query_url))

    def check_portable_data(self, variants, without=()):
        """The program does not see these queries, so the store gets them as they are written."""

        def ask(_, text):
            lacking = (f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items() if f"PREFIX {name}:" not in text)
            return store.select("".join(lacking) + re.sub(r"(?s)# BEGIN built-in.*?# END built-in", "#", text))

        store = Oxigraph()
        self.check_endpoint(store, "endpoint", variants, ask, "--preset", "portable", without=without)
