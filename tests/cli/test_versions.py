"""--target-schema."""
from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, Case, okstra
from support.graph import Graph, Literal
from support.okstra_xsd import data_type, feature, measure, schema
from support.step import exchange


TARGET = schema(
    measure("Meter", "m"),
    measure("Kilometer", "km"),
    measure("Radiant", "rad"),
    feature(
        "Abschnitt",
        *("Laenge o:Meter", "Richtung o:Radiant", "Nummer integer", "Art o:KeyValuePropertyType"),
        *("Liniengeometrie gml:CurvePropertyType", "Erfassungsdatum o:ASB_DatumPropertyType"),
        *("zu_Strasse gml:ReferenceType", "Nummer_gehoert_zu_Strasse gml:ReferenceType"),
    ),
    feature("Nullpunktort", "bei_Strassenpunkt o:StrassenpunktPropertyType"),
    feature("Achselement", "Richtung o:Radiant"),
    feature("Bahnigkeit", "hat_Strecke gml:ReferenceType"),
    feature("Teilabschnitt", *(f"{end}_bei_SP o:StrassenpunktPropertyType" for end in ("beginnt", "endet"))),
    feature("Netzknoten", "Knotenart o:KeyValuePropertyType"),
    feature("Kostenbeteiligter", "Typ o:KeyValuePropertyType"),
    data_type("Strassenpunkt", "Station o:Kilometer", "auf_Abschnitt_oder_Ast gml:ReferenceType"),
    feature("Gradiente", "hat_Grad_Koor o:Grad_KoorPropertyType"),
    data_type("ASB_Datum", "Tag integer", "Monat o:KeyValuePropertyType", "Jahr integer"),
    data_type("Grad_Koor", "Station o:Meter", "Hoehe o:Meter", "hat_Ausrundung o:AusrundungPropertyType"),
    data_type("Ausrundung", "Scheitelradius double"),
)


class Versions(Case):
    def forward(self, data, *flags):
        turtle = self.run_program(
            "convert", data, "--base", BASE, "--target-schema", self.write("t.xsd", TARGET), *flags
        )
        for version, prefix in ((b"2018", b"new:"), (b"1009", b"old:"), (b"1012", b"old:"), (b"1015", b"old:")):
            turtle = turtle.replace(b"http://okstraowl.org/def/%s/okstraowl#" % version, prefix)
        return Graph.parse(turtle, base=BASE)

    def members(self, *members, version="1012", flags=()):
        document = okstra(*members, namespace=f"http://schema.okstra.de/{version}/okstra")
        return self.forward(self.write("old.xml", document), *flags)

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

    def test_stations_of_old_versions_need_no_schema(self):
        on = '<auf_Abschnitt_oder_Ast xlink:href="#a"/>'
        ends = "<beginnt_bei_Station>100</beginnt_bei_Station><endet_bei_Station>400</endet_bei_Station>"
        graph = self.section(
            "<Laenge>3.5</Laenge>",
            f'<Nullpunktsort gml:id="n"><Station>0.75</Station>{on}</Nullpunktsort>',
            f'<Nullpunktort gml:id="k"><bei_Strassenpunkt><Strassenpunkt><Station>250</Station>{on}</Strassenpunkt>'
            "</bei_Strassenpunkt></Nullpunktort>",
            f'<Bahnigkeit gml:id="b"><hat_Teilabschnitt><Teilabschnitt>{ends}{on}</Teilabschnitt></hat_Teilabschnitt>'
            "</Bahnigkeit>",
            version="1009",
        )
        stretch = graph.value(":b", "new:hat_Strecke___Bahnigkeit")
        places = [graph.value(owner, "new:bei_Strassenpunkt___Nullpunktort") for owner in (":n", ":k")]
        places += [graph.value(stretch, f"new:{end}_bei_SP___Teilabschnitt") for end in ("beginnt", "endet")]
        stations = [graph.value(place, "new:Station___Strassenpunkt").text for place in places]
        self.assertEqual(stations, ["0.75", "0.25", "0.1", "0.4"])
        self.assertEqual({graph.value(place, "new:auf_Abschnitt_oder_Ast___Strassenpunkt") for place in places}, {":a"})
        self.assertEqual(graph.value(":a", "new:Laenge___Abschnitt").text, "3500")
        self.assertEqual(self.warnings, [])

    def test_a_unit_that_is_not_known_gets_a_warning(self):
        self.members('<Achselement gml:id="e"><Richtung>1.5</Richtung></Achselement>')
        self.assertIn("the unit of Achselement.Richtung is not known", self.warnings[0])

    def test_a_term_of_another_version_has_the_unit_beside_it(self):
        data = okstra(
            '<Strassenpunkt gml:id="p"><Station>250</Station></Strassenpunkt>',
            namespace="http://schema.okstra.de/1009/okstra",
        )
        for flags in (("-s", self.write("t.xsd", TARGET)), ("--namespace", "http://okstraowl.org/def/2018/okstraowl#")):
            self.assertEqual(self.convert(data, *flags).value(":p", "o2r:qualifier", "o2r:unit"), Literal("m"))
            self.assertIn('Station is in "m"', self.log)

    def test_codes_that_are_known_to_have_changed(self):
        members = (
            '<Netzknoten gml:id="n"><Knotenart Kennung="0"/></Netzknoten>',
            '<Netzknoten gml:id="m"><Knotenart Kennung="1"/></Netzknoten>',
            '<Kostenbeteiligte gml:id="k"><Typ Kennung="4"/></Kostenbeteiligte>',
        )
        graph = self.members(*members, version="1009")
        self.assertEqual(graph.value(":n", "old:Knotenart___Netzknoten"), Literal("0"))
        self.assertEqual(graph.value(":m", "new:Knotenart___Netzknoten"), Literal("1"))
        self.assertEqual(graph.value(":k", "new:Typ___Kostenbeteiligter"), Literal("3"))
        self.assertEqual(len(self.warnings), 2)
        self.assertIn("taken to mean the same in OKSTRA 2.018: 1 code", self.log)
        self.assertEqual(self.members(*members).value(":k", "old:Typ___Kostenbeteiligte"), Literal("4"))
        self.assertIn("may mean something else", self.log)

    def test_codes_are_compared_by_their_texts(self):
        def entry(code, text):
            return f'<Art_AoA id="k{code}"><Langtext>{text}</Langtext><Kennung>{code}</Kennung></Art_AoA>'

        def tables(name, namespace, *texts):
            entries = "".join(f"<okstraKeyValue>{entry(*pair)}</okstraKeyValue>" for pair in enumerate(texts))
            return self.write(name, f'<OKSTRAObjektmenge xmlns="{namespace}">{entries}</OKSTRAObjektmenge>')

        texts = "K-Straße, alt", "Land", "fiktiv"
        old = tables("old-keys.xml", "http://schema.okstra.de/1012/okstra", *texts)
        new = tables("new-keys.xml", "http://www.okstra.de/okstra/2.018.2", "K- Straße", "Kreis", "unbekannt", "Land")
        entries = [entry(*pair) for pair in enumerate(texts)]
        for form, more, flags in (
            ('<Art xlink:href="keys.xml#Art_AoA.{code}"/>', (), ("-s", old)),
            ("<Art>{entry}</Art>", (), ()),
            ('<Art xlink:href="#k{code}"/>', entries, ()),
        ):
            members = (
                f'<Abschnitt gml:id="a{code}">{form.format(code=code, entry=entries[code])}</Abschnitt>'
                for code in range(3)
            )
            graph = self.members(*members, *more, flags=("--target-schema", new, *flags))
            with self.subTest(form):
                self.assertEqual(graph.value(":a0", "new:Art___Abschnitt"), Literal("0"))
                self.assertEqual(graph.value(":a1", "new:Art___Abschnitt"), Literal("3"))
                self.assertEqual(graph.value(":a2", "old:Art___Abschnitt"), "old:Art_AoA.2")
                self.assertNotRegex(graph.text, r"new:Art_AoA\.[12]")
                self.assertIn('the code 2 of Art_AoA means "fiktiv", but "unbekannt" in OKSTRA 2.018', self.log)
                self.assertEqual(len(self.warnings), 2)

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
        express = "SCHEMA OKSTRA; ENTITY Abschnitt; Nummer : INTEGER; Alt : REAL; END_ENTITY; END_SCHEMA;"
        data = self.write("old.cte", exchange("#1=ABSCHNITT(7,1.5);", schema="'OKSTRA 1.012'"))
        graph = self.forward(data, "-s", self.write("old.exp", express))
        self.assertEqual(graph.value(":1", "new:Nummer___Abschnitt"), Literal("7", "xsd:integer"))
        self.assertEqual(graph.value(":1", "old:Alt___Abschnitt"), Literal("1.5", "xsd:double"))

    def test_data_of_the_target_version_is_unchanged(self):
        plain = self.convert(EXAMPLE, "-s", EXAMPLE_SCHEMA)
        self.assertEqual(
            self.convert(EXAMPLE, "-s", EXAMPLE_SCHEMA, "--target-schema", EXAMPLE_SCHEMA).text, plain.text
        )

    def test_data_that_is_not_okstra_is_unchanged(self):
        express = "SCHEMA s; TYPE t = ENUMERATION OF (red); END_TYPE; ENTITY e; v: t; END_ENTITY; END_SCHEMA;"
        data = self.write("d.stp", exchange("#1=E(.RED.);", schema="'S'"))
        flags = ("-s", self.write("s.exp", express), "--strict")
        self.assertEqual(self.forward(data, *flags).triples, self.convert(data, *flags).triples)

    def test_the_target_must_be_okstra(self):
        express = self.write("s.exp", "SCHEMA s; ENTITY a; END_ENTITY; END_SCHEMA;")
        self.assertIn("not that of an OKSTRA", self.refused("convert", EXAMPLE, "--target-schema", express, status=2))
