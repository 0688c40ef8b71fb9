"""The labels of objects, and the dates of ASB_Datum."""
from support.case import BASE, EXAMPLE, ROOT, Case, okstra
from support.checking import MODEL, Checking, flags
from support.gml import tag
from support.graph import Literal
from support.okstra_xsd import data_type, feature, schema
from support.served import Served
from support.step import exchange

OKSTRA_1 = "http://schema.okstra.de/1015/okstra"
RELEASED_SHAPES = ROOT / "tests/data/example-shapes-0.1.ttl"


def thing(kind, name, *content, **values):
    return tag(f'{kind} gml:id="{name}"', *content, *(tag(key, str(value)) for key, value in values.items()))


def road(name, *designation, **values):
    return thing("Strasse", name, tag("hat_Strassenbezeichnung", tag("Strassenbezeichnung", *designation)), **values)


def numbered(road_class, number, letter=""):
    return tag("Strassenklasse", road_class) + tag("Strassennummer", number) + tag("Zusatzbuchstabe", letter)


def refer(name, target):
    return f'<{name} xlink:href="#{target}"/>'


def labels(graph):
    """Of the objects, each of which must have only one."""
    subjects = (subject for subject in graph.subjects("rdfs:label") if subject.startswith(":"))
    return {subject[1:]: graph.value(subject, "rdfs:label").text for subject in subjects}


class Labels(Case):
    def test_each_rule(self):
        nested_point = tag("hat_Nullpunkt", thing("Nullpunkt", "nested", Zusatz="C"))
        cases = [
            (road("motorway", numbered("A", "071"), Name="Thüringer Wald"), "A 71"),
            (road("lettered", numbered("B", "51", "a")), "B 51a"),
            (road("local", numbered("G", "0"), Name="Am Markt"), "Am Markt"),
            (thing("Nullpunkt", "early", refer("in_Netzknoten", "junction"), Zusatz="A"), "4011007A"),
            (
                thing(
                    "Netzknoten", "junction", nested_point, Numerierungsbezirk=4011, Nummer=7, Knotenname="Kreuz Süd"
                ),
                "4011007 Kreuz Süd",
            ),
            (thing("Netzknoten", "coast", Numerierungsbezirk=916, Nummer="012"), "0916012"),
            (thing("Netzknoten", "partial", Nummer="12", Knotenname="Nord"), "12 Nord"),
            (thing("Nullpunkt", "late", refer("in_Netzknoten", "junction"), Zusatz="O"), "4011007O"),
            (thing("Nullpunkt", "symbolic", in_Netzknoten="5208012", Zusatz="B"), "5208012B"),
            (thing("Nullpunkt", "orphan", refer("in_Netzknoten", "absent"), Zusatz="B"), None),
            (thing("Abschnitt", "section", Abschnitts_Astnummer="010"), "Abschnitt 010"),
            (thing("Ast", "ramp", Abschnitts_Astnummer="11", Abschnitts_Astbezeichnung="Ost"), "Ast 11 Ost"),
            (thing("Achse", "axis", Bezeichnung=" Achse 100 "), "Achse 100"),
            (thing("Bauwerk", "structure", Name="Talbrücke", Bauwerksnummer="4011501"), "4011501 Talbrücke"),
            (thing("Bruecke", "bridge", Name="12 Mühlbach", Teilbauwerksnummer="12"), "12 Mühlbach"),
            (thing("Flurstueck", "parcel", Flurstueck_Zaehler=12, Flurstueck_Nenner=3), "12/3"),
            (thing("Hausnummer", "house", Nummer=4, Zusatzbuchstabe="b"), "4b"),
            (thing("Person", "person", Name="Berg", Vorname="Ada"), "Ada Berg"),
            (thing("Beschriftung", "inscription", Text="Parkplatz"), "Parkplatz"),
            (thing("Beschriftung", "lines", Text="3734&lt;br>089 &lt;br>&lt;br>1,024&lt;br>"), "3734 089 1,024"),
            (thing("Lagefestpunkt_SBV", "survey", Punktnummer="17", Name_Lage="Kirche"), "17 Kirche"),
            (thing("AKVS_Projekt", "costs", Bauwerksnummer="1", Bezeichnung_des_Projektes="Umbau"), "Umbau"),
            (thing("Achse", "named", tag("gml:name", "Its own"), Bezeichnung="Another"), "Its own"),
            (thing("Baum", "tree", tag("Attribut", tag("Paar", tag("Name", "x"))), Name=" "), None),
            ('<x:F xmlns:x="urn:x" gml:id="other"><x:Nummer>1</x:Nummer><x:name>Brug</x:name></x:F>', "Brug"),
        ]
        expected = {text.split('"')[3 if "xmlns" in text else 1]: label for text, label in cases if label}
        document = okstra(*(text for text, _ in cases))
        graph = self.convert(document)
        self.assertEqual(labels(graph), {**expected, "nested": "4011007C"})
        plain = self.convert(document, "--no-labels")
        self.assertEqual(labels(plain), {"named": "Its own"})
        self.assertEqual({predicate for _, predicate, _ in graph.triples ^ plain.triples}, {"rdfs:label"})

    def test_a_road_class_that_refers_to_its_key_entry(self):
        def referring(name, target):
            return road(name, refer("Strassenklasse", target), tag("Strassennummer", "7"))

        entry = thing("Strassenklasse", "k", Kennung="L", Langtext="Landesstraße")
        members = referring("before", "k"), entry, referring("after", "k"), referring("lost", "absent")
        target = schema(
            feature("Strasse", "hat_Strassenbezeichnung o:StrassenbezeichnungPropertyType"),
            data_type("Strassenbezeichnung", "Strassenklasse o:KeyValuePropertyType", "Strassennummer integer"),
        )
        for options in ((), ("--target-schema", self.write("new.xsd", target))):
            found = labels(self.convert(okstra(*members, namespace=OKSTRA_1), *options))
            self.assertEqual(found, {"before": "L 7", "after": "L 7", "lost": "7"}, options)

    def test_cte(self):
        express = """SCHEMA OKSTRA;
            ENTITY Strassenklasse; Kennung : STRING; Langtext : STRING; END_ENTITY;
            ENTITY Strassenbezeichnung; Strassenklasse : Strassenklasse; Strassennummer : INTEGER; END_ENTITY;
            ENTITY Strasse; hat_Strassenbezeichnung : Strassenbezeichnung; END_ENTITY;
            ENTITY Netzknoten; Numerierungsbezirk, Nummer : INTEGER; END_ENTITY;
            ENTITY Nullpunkt; Zusatz : STRING; in_Netzknoten : Netzknoten; END_ENTITY;
            END_SCHEMA;"""
        records = "#1=STRASSE(#2);", "#2=STRASSENBEZEICHNUNG(#3,71);", "#3=STRASSENKLASSE('A','Autobahn');"
        records += "#4=NULLPUNKT('O',#5);", "#5=NETZKNOTEN(4011,7);"
        graph = self.convert(self.write("test.cte", exchange(*records)), "-s", self.write("okstra.exp", express))
        self.assertEqual(labels(graph), {"1": "A 71", "4": "4011007O", "5": "4011007"})

    def test_ifc_without_a_schema(self):
        records = "#1=IFCSIGN('0y2hQsQKfAqxEufY7Z_1j$',$,'Halt');", "#2=IFCPERSON('id','Berg','Ada');"
        graph = self.convert(self.write("test.ifc", exchange(*records, schema="'IFC4X3'")))
        self.assertEqual(labels(graph), {"1": "Halt"})

    def test_the_modelling_does_not_matter(self):
        expected = labels(self.convert(EXAMPLE))
        self.assertEqual((expected["Strasse.1"], expected["Nullpunkt.6"]), ("B 901", "4011002A"))
        for options in ("--preset okstraowl-2017", "--names uuid --keys strings --properties global"):
            self.assertEqual(labels(self.convert(EXAMPLE, *flags(MODEL), *options.split())), expected, options)

    def test_jobs_give_the_same_bytes(self):
        point = thing("Nullpunkt", "p", refer("in_Netzknoten", "j"), Zusatz="A")
        junctions = (thing("Netzknoten", "j", Numerierungsbezirk=4011, Nummer=i) for i in range(4))
        paths = [self.write(f"{i}.xml", okstra(point, junction)) for i, junction in enumerate(junctions)]
        serial = self.run_program("convert", *paths, "-j1")
        self.assertEqual([serial.count(b'"401100%dA"' % i) for i in range(4)], [1] * 4)
        self.assertEqual(self.run_program("convert", *paths, "-j4"), serial)


class Dates(Checking):
    def assert_shapes_accept(self, path):
        self.assertEqual(self.violators(self.prepare("dates", [path], (), "test.xml")), [[set()]])

    def assert_found(self, date, path):
        query = self.write("q.rq", "SELECT ?date { ?tree o2r:qualifier [ o2r:property ok:Datum ; o2r:date ?date ] }")
        for options in ((), ("--preset", "portable")):
            answer = self.run_program("query", query, "test.xml", "-s", path, "-f", "csv", *options)
            self.assertEqual(answer.decode().split(), ["date", date], options)

    def test_only_a_whole_and_possible_date(self):
        days = {"leap": (29, 2, 2004), "common": (29, 2, 1900), "month": (1, 13, 2004), "zero": (1, 1, 0)}
        parts = {name: "".join(map(tag, ("Tag", "Monat", "Jahr"), map(str, day))) for name, day in days.items()}
        parts["year"] = tag("Jahr", "2004")
        document = okstra(*(thing("Baum", name, Datum=tag("ASB_Datum", each)) for name, each in parts.items()))
        model = schema(
            feature("Baum", "Datum o:ASB_DatumPropertyType"),
            data_type("ASB_Datum", "Tag integer", "Monat o:KeyValuePropertyType", "Jahr integer"),
        ).replace("maxOccurs", 'minOccurs="0" maxOccurs')
        path = self.write("dates.xsd", model)
        for options in ((), ("--no-labels", "-s", path, "--types", "boxed")):
            graph = self.convert(document, *options)
            self.assertEqual(graph.subjects("o2r:date"), {":leap/Datum~qualifier"})
            self.assertEqual(graph.value(":leap", "o2r:qualifier", "o2r:date"), Literal("2004-02-29", "xsd:date"))
            self.assertEqual(graph.value(":leap", "o2r:qualifier", "o2r:value"), ":leap/Datum")
        self.assert_shapes_accept(path)
        self.assert_found("2004-02-29", path)

    def test_a_date_that_is_a_record_of_its_own(self):
        express = """SCHEMA OKSTRA; ENTITY Monat; Kennung : STRING; Langtext : STRING; END_ENTITY;
            ENTITY ASB_Datum; Tag : OPTIONAL INTEGER; Monat : OPTIONAL Monat; Jahr : INTEGER; END_ENTITY;
            ENTITY Baum; Datum : ASB_Datum; END_ENTITY; END_SCHEMA;"""
        records = "#1=BAUM(#3);", "#2=BAUM(#4);", "#3=ASB_DATUM(24,#5,2001);", "#4=ASB_DATUM($,$,2001);"
        data = self.write("dates.cte", exchange(*records, "#5=MONAT('12','Dezember');"))
        graph = self.convert(data, "-s", self.write("dates.exp", express))
        self.assertEqual(graph.subjects("o2r:qualifier"), {":1"})
        self.assertEqual(graph.value(":1", "o2r:qualifier", "o2r:date"), Literal("2001-12-24", "xsd:date"))
        self.assertEqual(graph.value(":1", "o2r:qualifier", "o2r:value"), ":3")

    def test_a_date_that_is_a_text(self):
        text_type = '<simpleType name="ASB_Datum"><restriction base="string"/></simpleType>'
        path = self.write("dates.xsd", schema(text_type, feature("Baum", "Datum o:ASB_Datum"), namespace=OKSTRA_1))
        texts = {"whole": "24.12.2001", "partial": "00.12.2001", "impossible": "31.11.2001"}
        document = okstra(*(thing("Baum", name, Datum=text) for name, text in texts.items()), namespace=OKSTRA_1)
        graph = self.convert(document, "-s", path)
        self.assertEqual(graph.subjects("o2r:qualifier"), {":whole"})
        self.assertEqual(graph.value(":whole", "o2r:qualifier", "o2r:date"), Literal("2001-12-24", "xsd:date"))
        self.assertEqual(graph.value(":whole", "okstra:Datum___Baum"), Literal("24.12.2001"))
        self.assert_shapes_accept(path)
        self.assert_found("2001-12-24", path)


class ReleasedShapes(Checking):
    def test_they_accept_the_example(self):
        paths = [self.folder / name for name in ("plain.nt", "described.nt", "spoilt.nt")]
        self.run_program("convert", EXAMPLE, *flags(MODEL), "--base", BASE, "-o", paths[0])
        self.run_program("convert", EXAMPLE, *flags(MODEL), "--base", BASE, "--describe", "-o", paths[1])
        paths[2].write_text(paths[0].read_text() + f'<{BASE}Strasse.1> <urn:okstra2rdf:vocab#new> "x" .\n')
        self.assertEqual(self.violators([RELEASED_SHAPES, *paths]), [[set(), set(), {"Strasse.1"}]])


class Pages(Served):
    def test_titles_and_search(self):
        self.serve(EXAMPLE, *flags(MODEL))
        self.assertIn(b"<h1>B 901</h1>", self.fetch("/Strasse.1", "text/html").body)
        searches = {"B 901": "Strasse.1", "b901": "Strasse.1", "4011002": "Netzknoten.2", "Laubbaum": "Baum.1"}
        for words, found in searches.items():
            self.assertIn(f">{found}<", self.fetch("/search", "text/html", q=words).body.decode(), words)
