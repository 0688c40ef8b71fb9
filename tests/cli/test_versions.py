"""--target-schema."""
from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, Case, okstra
from support.graph import Graph, Literal
from support.step import exchange


def feature(name, *properties):
    return (
        f'<element name="{name}"><complexType><complexContent><extension base="gml:AbstractFeatureType"><sequence>'
        f"{elements(properties)}</sequence></extension></complexContent></complexType></element>"
    )


def data_type(name, *properties):
    return (
        f'<element name="{name}"><complexType><sequence>{elements(properties)}</sequence></complexType></element>'
        f'<complexType name="{name}PropertyType"><sequence><element ref="o:{name}"/></sequence></complexType>'
    )


def measure(name, unit):
    return (
        f'<complexType name="{name}"><simpleContent><extension base="double">'
        f'<attribute name="uom" fixed="{unit}"/></extension></simpleContent></complexType>'
    )


def elements(properties):
    return "".join('<element name="{}" type="{}" maxOccurs="unbounded"/>'.format(*p.split()) for p in properties)


TARGET = "".join(
    (
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="http://www.okstra.de/okstra/2.018.2" ',
        'xmlns:gml="http://www.opengis.net/gml/3.2" targetNamespace="http://www.okstra.de/okstra/2.018.2">',
        '<complexType name="KeyValuePropertyType"><simpleContent><extension base="string"/></simpleContent>',
        "</complexType>",
        measure("Meter", "m"),
        measure("Radiant", "rad"),
        feature(
            "Abschnitt",
            *("Laenge o:Meter", "Richtung o:Radiant", "Nummer integer", "Art o:KeyValuePropertyType"),
            *("Liniengeometrie gml:CurvePropertyType", "Erfassungsdatum o:ASB_DatumPropertyType"),
            *("zu_Strasse gml:ReferenceType", "Nummer_gehoert_zu_Strasse gml:ReferenceType"),
        ),
        feature("Nullpunktort"),
        feature("Gradiente", "hat_Grad_Koor o:Grad_KoorPropertyType"),
        data_type("ASB_Datum", "Tag integer", "Monat o:KeyValuePropertyType", "Jahr integer"),
        data_type("Grad_Koor", "Station o:Meter", "Hoehe o:Meter", "hat_Ausrundung o:AusrundungPropertyType"),
        data_type("Ausrundung", "Scheitelradius double"),
        "</schema>",
    )
)


class Versions(Case):
    def forward(self, data, *flags):
        turtle = self.run_program(
            "convert", data, "--base", BASE, "--target-schema", self.write("t.xsd", TARGET), *flags
        )
        for version, prefix in ((b"2018", b"new:"), (b"1012", b"old:"), (b"1015", b"old:")):
            turtle = turtle.replace(b"http://okstraowl.org/def/%s/okstraowl#" % version, prefix)
        return Graph.parse(turtle, base=BASE)

    def members(self, *members, version="1012"):
        document = okstra(*members, namespace=f"http://schema.okstra.de/{version}/okstra")
        return self.forward(self.write("old.xml", document))

    def section(self, content, *others, **options):
        return self.members(f'<Abschnitt gml:id="a">{content}</Abschnitt>', *others, **options)

    def test_equal_names_and_tables(self):
        graph = self.section(
            '<Nummer>7</Nummer><dargestellt_von_Linie xlink:href="#l"/>',
            '<Nullpunktsort gml:id="n"/>',
            '<gml:LineString gml:id="l" srsName="EPSG:25832"><gml:posList>0 0 1 1</gml:posList></gml:LineString>',
        )
        self.assertEqual(graph.value(":a", "new:Nummer___Abschnitt"), Literal("7", "xsd:integer"))
        self.assertEqual(graph.value(":a", "new:Liniengeometrie___Abschnitt"), graph.value(":a", "geo:hasGeometry"))
        self.assertEqual(graph.value(":n", "rdf:type"), "new:Nullpunktort")
        self.assertNotIn("no counterpart", self.log)

    def test_what_has_no_counterpart_stays_and_is_counted(self):
        graph = self.section("<Nummer>7a</Nummer><Alt>x</Alt><Alt>y</Alt>", '<Weg gml:id="w"><Name>N</Name></Weg>')
        self.assertEqual(graph.value(":a", "old:Nummer___Abschnitt"), Literal("7a"))
        self.assertEqual(graph.items(graph.value(":a", "o2r:list")), [Literal("x"), Literal("y")])
        self.assertEqual(graph.value(":w", "rdf:type"), "old:Weg")
        self.assertEqual(graph.value(":w", "old:Name___Weg"), Literal("N"))
        self.assertIn("1 object and 3 values (Abschnitt.Alt 2, Abschnitt.Nummer 1, Weg 1)", self.log)
        self.assertEqual(self.warnings, [])

    def test_units(self):
        graph = self.section('<Laenge uom="km">12345.678</Laenge><Richtung uom="gon">100</Richtung>')
        self.assertEqual(graph.value(":a", "new:Laenge___Abschnitt").text, "12345678")
        self.assertEqual(graph.value(":a", "new:Richtung___Abschnitt").text, "1.570796326795")
        self.assertEqual(graph.values(":a", "o2r:qualifier"), set())
        self.assertIn("converted to the units of OKSTRA 2.018: 2 values", self.log)
        graph = self.section('<Laenge uom="kg">3</Laenge>')
        self.assertEqual(graph.value(":a", "o2r:qualifier", "o2r:unit"), Literal("kg"))

    def test_dates(self):
        graph = self.section("<Erfassungsdatum>00.06.2004</Erfassungsdatum>", version="1015")
        date = graph.value(":a", "new:Erfassungsdatum___Abschnitt")
        self.assertEqual(graph.value(date, "new:Jahr___ASB_Datum").text, "2004")
        self.assertEqual(graph.value(date, "new:Monat___ASB_Datum"), Literal("6"))
        self.assertEqual(graph.values(date, "new:Tag___ASB_Datum"), set())

    def test_a_key_before_its_entry(self):
        entry = '<Art_AoA id="k"><Langtext>L</Langtext><Kennung>02</Kennung></Art_AoA>'
        graph = self.section('<Art xlink:href="#k"/>', entry)
        self.assertEqual(graph.value(":a", "new:Art___Abschnitt"), Literal("02"))
        self.assertEqual(self.section('<Art xlink:href="#k"/>').value(":a", "old:Art___Abschnitt"), ":k")
        self.assertIn("not in the data", self.warnings[0])

    def test_only_a_section_of_one_road_has_its_number_from_it(self):
        road = '<gehoert_zu_Strasse xlink:href="#a"/>'
        for content, version, numbered in ((road, "1012", {":a"}), (road * 2, "1012", set()), (road, "1015", set())):
            graph = self.section(content, version=version)
            self.assertEqual(graph.values(":a", "new:zu_Strasse___Abschnitt"), {":a"})
            self.assertEqual(graph.values(":a", "new:Nummer_gehoert_zu_Strasse___Abschnitt"), numbered)

    def test_a_gradient(self):
        graph = self.members(
            '<Gradiente gml:id="g">' + "".join(f'<hat_LS_Koor xlink:href="#p{i}"/>' for i in range(3)) + "</Gradiente>",
            *(f'<LS_Koor gml:id="p{i}"><Station>{i}00</Station><Hoehe>5{i}</Hoehe></LS_Koor>' for i in range(3)),
            '<Punktfolge gml:id="f"><hat_Tangente_Gerade xlink:href="#t"/><LS_Koor_Nachfolger xlink:href="#p2"/>'
            "</Punktfolge>",
            '<Tangente_Gerade gml:id="t"><folgt_auf_Tangente_Gerade xlink:href="#s"/></Tangente_Gerade>',
            '<Tangentenfolge gml:id="s"><hat_Ausrundung xlink:href="#r"/></Tangentenfolge>',
            *(
                f'<Ausrundung gml:id="{name}"><Ausrundungstyp><Ausrundungstyp><Kennung>{kind}</Kennung>'
                "</Ausrundungstyp></Ausrundungstyp><Ausrundungsparameter>900</Ausrundungsparameter></Ausrundung>"
                for name, kind in (("r", 13), ("cubic", 14))
            ),
        )
        points = graph.items(":g/hat_Grad_Koor/1~cell")
        self.assertEqual([graph.value(point, "rdf:type") for point in points], ["new:Grad_Koor"] * 3)
        self.assertEqual([graph.value(point, "new:Hoehe___Grad_Koor").text for point in points], ["50", "51", "52"])
        self.assertEqual(points[1], ":s")
        self.assertEqual(graph.value(":s", "new:Station___Grad_Koor").text, "100")
        self.assertEqual(graph.value(":s", "new:hat_Ausrundung___Grad_Koor"), ":r")
        self.assertEqual(graph.subjects("new:Scheitelradius___Ausrundung"), {":r"})

    def test_cte(self):
        schema = "SCHEMA OKSTRA; ENTITY Abschnitt; Nummer : INTEGER; Alt : REAL; END_ENTITY; END_SCHEMA;"
        data = self.write("old.cte", exchange("#1=ABSCHNITT(7,1.5);", schema="'OKSTRA 1.012'"))
        graph = self.forward(data, "-s", self.write("old.exp", schema))
        self.assertEqual(graph.value(":1", "new:Nummer___Abschnitt"), Literal("7", "xsd:integer"))
        self.assertEqual(graph.value(":1", "old:Alt___Abschnitt"), Literal("1.5", "xsd:double"))

    def test_data_of_the_target_version_is_unchanged(self):
        plain = self.convert(EXAMPLE, "-s", EXAMPLE_SCHEMA)
        self.assertEqual(
            self.convert(EXAMPLE, "-s", EXAMPLE_SCHEMA, "--target-schema", EXAMPLE_SCHEMA).text, plain.text
        )

    def test_data_that_is_not_okstra_is_unchanged(self):
        schema = "SCHEMA s; TYPE t = ENUMERATION OF (red); END_TYPE; ENTITY e; v: t; END_ENTITY; END_SCHEMA;"
        data = self.write("d.stp", exchange("#1=E(.RED.);", schema="'S'"))
        flags = ("-s", self.write("s.exp", schema), "--strict")
        self.assertEqual(self.forward(data, *flags).triples, self.convert(data, *flags).triples)

    def test_the_target_must_be_okstra(self):
        schema = self.write("s.exp", "SCHEMA s; ENTITY a; END_ENTITY; END_SCHEMA;")
        self.assertIn("not that of an OKSTRA", self.refused("convert", EXAMPLE, "--target-schema", schema, status=2))
