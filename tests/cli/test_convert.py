"""What becomes of objects and their values."""
from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, Case, okstra
from support.every_class import check_every_class
from support.graph import Literal

SCHEMA = ("-s", EXAMPLE_SCHEMA)


def tree(content, name="B"):
    return f'<Baum gml:id="{name}">{content}</Baum>'


class Values(Case):
    def test_the_example(self):
        graph = self.convert(EXAMPLE, *SCHEMA, "--strict")
        self.assertEqual(len(graph.subjects("rdf:type", "okstra:Abschnitt")), 4)
        self.assertEqual(graph.value(":Abschnitt.1", "okstra:Laenge___Abschnitt"), Literal("0.638", "xsd:double"))
        self.assertEqual(graph.value(":Abschnitt.1", "okstra:Abschnitts_Astnummer___Abschnitt"), Literal("010"))
        self.assertEqual(
            graph.value(
                ":Strasse.1", "okstra:hat_Strassenbezeichnung___Strasse", "okstra:Strassennummer___Strassenbezeichnung"
            ),
            Literal("901", "xsd:integer"),
        )
        self.assertNotIn("_:", graph.text)
        self.assertEqual(graph.undeclared_in(self.graph("ontology", EXAMPLE_SCHEMA)), set())

    def test_every_class_with_every_property(self):
        for seed in range(3):
            self.assertEqual(len(check_every_class(self, EXAMPLE_SCHEMA, seed).classes), 18)

    def test_the_same_bytes_each_time(self):
        self.assertEqual(self.run_program("convert", EXAMPLE), self.run_program("convert", EXAMPLE))

    def test_order_is_kept_beside_the_direct_triples(self):
        graph = self.convert(okstra(f'<Achse gml:id="A">{"".join(f"<Text>{x}</Text>" for x in "bab")}</Achse>'))
        self.assertEqual(graph.values(":A", "okstra:Text___Achse"), {Literal("a"), Literal("b")})
        self.assertEqual(graph.value(":A", "o2r:list", "o2r:property"), "okstra:Text___Achse")
        self.assertEqual([item.text for item in graph.items(graph.value(":A", "o2r:list"))], ["b", "a", "b"])

    def test_a_unit_is_written_unless_the_model_fixes_it(self):
        for unit, schema, written in (
            ("m", SCHEMA, None),
            ("m", (), "unit:M"),
            ("cm", SCHEMA, "unit:CentiM"),
            ("m%B2", (), "unit:M2"),
        ):
            with self.subTest(unit, schema=schema):
                graph = self.convert(okstra(tree(f'<Baumhoehe uom="{unit}">7.50</Baumhoehe>')), *schema)
                self.assertEqual(graph.value(":B", "okstra:Baumhoehe___Baum").text, "7.50")
                self.assertEqual(graph.objects("qudt:hasUnit"), {written} - {None})
                self.assertEqual(graph.objects("o2r:unit"), {Literal(unit)} if written else set())
                self.assertEqual(len(self.warnings), unit == "cm")

    def test_nil(self):
        graph = self.convert(okstra(tree('<Baumhoehe xsi:nil="true" nilReason="unknown"/>')), *SCHEMA)
        self.assertEqual(graph.values(":B", "okstra:Baumhoehe___Baum"), set())
        self.assertEqual(graph.value(":B", "o2r:qualifier", "o2r:property"), "okstra:Baumhoehe___Baum")
        self.assertEqual(graph.value(":B", "o2r:qualifier", "o2r:nilReason"), Literal("unknown"))

    def test_what_does_not_fit_is_written_with_a_warning(self):
        graph = self.convert(
            okstra(tree("<Baumhoehe>7,5</Baumhoehe><Farbe>rot</Farbe>"), '<Busch gml:id="C"/>'), *SCHEMA
        )
        self.assertEqual(graph.value(":B", "okstra:Baumhoehe___Baum"), Literal("7,5"))
        self.assertEqual(graph.value(":B", "okstra:Farbe___Baum"), Literal("rot"))
        self.assertEqual(graph.value(":C", "rdf:type"), "okstra:Busch")
        self.assertRegex(
            "|".join(self.warnings), r"test.xml:3: .*decimal comma.*\|test.xml:3: .*Farbe.*\|test.xml:4: .*Busch"
        )
        self.assertIn("decimal comma", self.refused("convert", "test.xml", *SCHEMA, "--strict"))

    def test_repeated_warnings_are_counted(self):
        self.convert(okstra(*(tree("<Farbe>rot</Farbe>", f"B{i}") for i in range(50))), *SCHEMA)
        self.assertEqual(len(self.warnings), 1)
        self.assertIn("49 more", self.log)
        self.assertIn("50 warnings", self.log)

    def test_a_neighbouring_version_gets_one_warning_and_its_own_namespace(self):
        members = (tree("<Baumhoehe>7</Baumhoehe>", name) for name in "BC")
        graph = self.convert(okstra(*members, namespace="http://www.okstra.de/okstra/2.020"), *SCHEMA)
        self.assertEqual(len(self.warnings), 1)
        self.assertEqual(graph.value(":B", "okstra:Baumhoehe___Baum"), Literal("7", "xsd:double"))
        self.assertIn("/def/2020/", graph.text)
        self.assertNotIn("/def/2018/", graph.text)


class Keys(Case):
    def test_plain_text_stays_a_string_where_nothing_names_the_table(self):
        graph = self.convert(okstra(tree("<Baumgattung>030</Baumgattung>")), *SCHEMA)
        self.assertEqual(graph.value(":B", "okstra:Baumgattung___Baum"), Literal("030"))

    def test_the_spellings_that_name_the_table(self):
        entry = "<Kennung>030</Kennung><Langtext>Laubbaum</Langtext></Baumgattung>"
        listed = f'<Baumgattung gml:id="Baumgattung.030">{entry}'
        documents = {
            "text": [tree('<Baumgattung Objektklasse="Baumgattung">030</Baumgattung>')],
            "compact": [tree('<Baumgattung Objektklasse="Baumgattung" Kennung="030"/>')],
            "embedded": [tree(f"<Baumgattung><Baumgattung>{entry}</Baumgattung>")],
            "backward": [listed, tree('<Baumgattung xlink:href="#Baumgattung.030"/>')],
            "forward": [tree('<Baumgattung xlink:href="Baumgattung.030"/>'), listed],
            "elsewhere": [tree('<Baumgattung xlink:href="tabellen.xml#Baumgattung.030"/>')],
        }
        for name, members in documents.items():
            with self.subTest(name):
                graph = self.convert(okstra(*members), *SCHEMA, "--strict")
                self.assertEqual(graph.value(":B", "okstra:Baumgattung___Baum"), "okstra:Baumgattung.030")
                self.assertEqual(graph.value("okstra:Baumgattung.030", "skos:notation"), Literal("030"))


class References(Case):
    def test_forward_dangling_symbolic_and_external(self):
        graph = self.convert(
            okstra(
                '<Achse gml:id="A"><zu_Strasse xlink:href="#S"/><zu_Strasse xlink:href="#fehlt"/>'
                '<zu_Strasse xlink:href="https://example.com/s 1"/>'
                '<hat_Achselement Objektklasse="Achselement">E 1/2</hat_Achselement></Achse>',
                '<Strasse gml:id="S"/>',
            ),
            *SCHEMA,
        )
        self.assertEqual(graph.values(":A", "okstra:zu_Strasse___Achse"), {":S", ":fehlt", "https://example.com/s%201"})
        self.assertEqual(graph.value(":A", "okstra:hat_Achselement___Achse", "o2r:symbol"), Literal("E 1/2"))
        self.assertRegex("\n".join(self.warnings), r'^test.xml:3: warning: zu_Strasse refers to "fehlt"[^\n]*$')

    def test_a_duplicate_id_drops_nothing(self):
        graph = self.convert(okstra(tree("<Hoehe>1</Hoehe>"), tree("<Hoehe>2</Hoehe>")))
        self.assertEqual(len(graph.subjects("okstra:Hoehe___Baum")), 2)
        self.assertIn('test.xml:4: warning: duplicate id "B"', self.log)

    def test_distinct_ids_stay_distinct(self):
        ids = ["a b", "a%20b", "a/b", "a~b", "ä", "a.", ".", "..", "a#b", "a?b"]
        graph = self.convert(okstra(*(tree("", name) for name in ids)))
        self.assertEqual(len({name for name in graph.subjects("rdf:type", "okstra:Baum") if name[0] == ":"}), len(ids))

    def test_several_files(self):
        self.write("a.xml", okstra('<Achse gml:id="X"><zu xlink:href="b.xml#X2"/></Achse>'))
        self.write("b.xml", okstra('<Strasse gml:id="X2"/>'))
        apart = self.graph("convert", "a.xml", "b.xml", "--base", BASE)
        self.assertEqual(apart.value(":a/X", "okstra:zu___Achse", "rdf:type"), "okstra:Strasse")
        shared = self.graph("convert", "a.xml", "b.xml", "--base", BASE, "--shared-ids", "--strict")
        self.assertEqual(shared.value(":X", "okstra:zu___Achse"), ":X2")
        self.assertIn(("http://example.org/a/X", "rdf:type", "okstra:Achse"), self.graph("convert", "a.xml"))

    def test_files_converted_apart_under_one_root_are_as_if_converted_together(self):
        self.write("a.xml", okstra('<Achse gml:id="X"><zu xlink:href="b.xml#X2"/></Achse>'))
        self.write("b.xml", okstra('<Strasse gml:id="X2"/>'))
        together = self.run_program("convert", "a.xml", "b.xml", "--base", BASE, "-f", "ntriples")
        a, b = (self.run_program("convert", name, "--root", BASE, "-f", "ntriples") for name in ("a.xml", "b.xml"))
        self.assertEqual(a + b, together)
        self.run_program("convert", "a.xml", "--root", BASE, "--base", BASE, status=2)
        self.assertIn("either a base or a root", self.log)


class Roots(Case):
    def test_okstra_1(self):
        graph = self.convert(
            '<OKSTRAObjektmenge xmlns="http://schema.okstra.de/1015/okstra" xmlns:gml="http://www.opengis.net/gml">'
            "<gml:metaDataProperty><OKSTRAMetaDaten><name>alt.xml</name></OKSTRAMetaDaten></gml:metaDataProperty>"
            '<okstraObjekt><Strasse gml:id="S"><Name>B 1</Name></Strasse></okstraObjekt></OKSTRAObjektmenge>'
        )
        self.assertIn("<http://okstraowl.org/def/1015/okstraowl#Name___Strasse>", graph.text)
        (root,) = graph.subjects("rdf:type", "o2r:Dataset")
        self.assertEqual(graph.value(root, "o2r:metadata", "okstra:name___OKSTRAMetaDaten"), Literal("alt.xml"))

    def test_wfs(self):
        document = (
            okstra(tree("<Hoehe>1</Hoehe>"))
            .replace("gml:featureMember", "wfs:member")
            .replace("gml:FeatureCollection", "wfs:FeatureCollection")
            .replace(" xmlns=", ' xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns=')
        )
        self.assertEqual(self.convert(document).value(":B", "okstra:Hoehe___Baum"), Literal("1"))
