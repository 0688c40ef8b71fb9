"""OKSTRA CTE: the syntax, names from an XSD or from EXPRESS, and geometry."""
import gzip
import math
import random

from support.case import BASE, Case
from support.graph import Graph, Literal
from support.step import exchange, vertices

XSD = """<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="http://www.okstra.de/okstra/2.018.2"
  xmlns:gml="http://www.opengis.net/gml/3.2" targetNamespace="http://www.okstra.de/okstra/2.018.2">
<complexType name="KeyValuePropertyType"><simpleContent><extension base="string"/></simpleContent></complexType>
<element name="Art"><complexType><complexContent><extension base="o:AbstractKeyValueType"><sequence>
  <element name="Langtext" type="string"/><element name="Kennung" type="string"/>
</sequence></extension></complexContent></complexType></element>
<complexType name="AbstractKeyValueType"/>
<element name="Mass"><complexType><sequence><element name="Wert" type="double"/>
  <element name="Teil" type="o:MassPropertyType" minOccurs="0"/></sequence></complexType></element>
<complexType name="MassPropertyType"><sequence><element ref="o:Mass"/></sequence></complexType>
<element name="Mast"><complexType><complexContent><extension base="gml:AbstractFeatureType"><sequence>
  <element name="zu_Plan" type="gml:ReferenceType" minOccurs="0" maxOccurs="unbounded"/>
  <element name="Name" type="string" minOccurs="0"/>
  <element name="Hoehe" type="double" minOccurs="0"/>
  <element name="Breite" type="double" minOccurs="0"/>
  <element name="Bauart" type="o:KeyValuePropertyType" minOccurs="0"/>
  <element name="Linie" type="gml:MultiCurvePropertyType" minOccurs="0"/>
  <element name="Fuss" type="o:MassPropertyType" minOccurs="0"/>
  <element name="seit" type="date" minOccurs="0"/>
  <element name="vor" type="gml:ReferenceType" minOccurs="0"/>
  <element name="nach" type="gml:ReferenceType" minOccurs="0"/>
</sequence></extension></complexContent></complexType></element>
</schema>"""

EXPRESS = """SCHEMA S_Netz;
ENTITY OKSTRA_konzept_Objekt; END_ENTITY;
ENTITY Ort SUBTYPE OF (OKSTRA_konzept_Objekt); Station : REAL; END_ENTITY;
ENTITY Klasse; Kennung : STRING; Langtext : STRING; END_ENTITY;
ENTITY Knoten; END_ENTITY;
ENTITY Knoten_Symbol SUBTYPE OF (Knoten); Kennung : STRING; END_ENTITY;
ENTITY Weg; Art : Klasse; bei : Ort; Verlauf : Linie; von : Knoten; END_ENTITY;
ENTITY Linie; aus : LIST OF gerades_Linienelement; END_ENTITY;
ENTITY gerades_Linienelement; Unterbrechung : OPTIONAL BOOLEAN; beginnt_bei_Punkt, endet_bei_Punkt : Punkt; END_ENTITY;
ENTITY Punkt; Lage : direct_position; Genauigkeit : OPTIONAL REAL; END_ENTITY;
ENTITY direct_position; Koordinaten : LIST OF REAL; END_ENTITY;
END_SCHEMA;"""


def line(number, *positions, arcs=(), rings="$", seed=0):
    """The records of a LINIE, with its segments shuffled. `arcs` has the index of each arc's middle point."""
    points = {position: ([], [], []) for position in positions}
    corners = [index for index in range(len(positions)) if index not in arcs]
    records, segments = [], []
    for start, end in zip(corners, corners[1:]):
        segments.append(f"#{number + 1 + start}")
        records.append(f"{segments[-1]}={'KREISBOGEN' if end - start > 1 else 'GERADES_LINIENELEMENT'}($);")
        for role, index in ((0, start), (1, start + 1), (2, end)):
            if role != 1 or index != end:
                points[positions[index]][role].append(segments[-1])
    for index, (position, lists) in enumerate(points.items()):
        starts, middles, ends = (f"({','.join(items)})" if items else "$" for items in lists)
        records.append(f"#{number + 30 + index}=PUNKT($,$,$,#{number + 60 + index},{starts},{middles},$,{ends});")
        records.append(f"#{number + 60 + index}=DIRECT_POSITION(({','.join(map(str, position))}),$);")
    random.Random(seed).shuffle(segments)
    return [f"#{number}=LINIE(({','.join(segments)}),{rings});", *records]


class CteCase(Case):
    def cte(self, *records, schema="'OKSTRA 2.018'", flags=()):
        return self.convert(self.write("test.cte", exchange(*records, schema=schema)), *flags)


class Syntax(CteCase):
    def test_strings(self):
        strings = {
            r"it''s \\ /* no comment */ ;": "it's \\ /* no comment */ ;",
            r"B\X\F6schung 1\X\80": "Böschung 1€",
            r"\X2\00C4D83DDE00\X0\\X4\0001F6E3\X0\!": "Ä😀🛣!",
            r"\S\D\PE\\S\P\PA\\S\' 3": "Äа§ 3",
            r"\S\'' 4": "§ 4",
            "wrap\r\nped \\X\\\nDF": "wrapped ß",
            r"C:\Xaver\daten": "C:\\Xaver\\daten",
            "": "",
        }
        graph = self.cte(*(f"#{number}=A('{raw}');" for number, raw in enumerate(strings)))
        for number, text in enumerate(strings.values()):
            self.assertEqual(graph.value(f":{number}", "okstra:argument_1___A"), Literal(text))

    def test_layout_means_nothing(self):
        plain = self.cte("#1=ABC(12.5,#9000000000,.T.);", "#9000000000=ABC($,*,$);")
        wrapped = self.cte("/* ; */ #1 = AB\nC ( 12\r\n.5 /* ' */ ,", "#90000\n00000,.T\n.) ; #9000000000=abc($,*,$);")
        self.assertEqual(wrapped.triples, plain.triples)
        self.assertEqual(plain.value(":1", "okstra:argument_2___ABC"), ":9000000000")

    def test_encodings_and_standard_input(self):
        text = exchange("#1=A('Straße €');")
        encodings = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        for data in (*map(text.encode, encodings), gzip.compress(text.encode())):
            graph = Graph.parse(self.run_program("convert", "-", "--base", BASE, input=data), base=BASE)
            self.assertEqual(graph.value(":1", "okstra:argument_1___A"), Literal("Straße €"))

    def test_records_across_windows_and_blocks(self):
        count, text = 3000, "x''y" * 250
        graph = self.cte(*(f"#{i}=A('{text}{i}', /* c */ #{(i * 7) % count});" for i in range(count)))
        for i in range(count):
            self.assertEqual(graph.value(f":{i}", "okstra:argument_1___A").text, "x'y" * 250 + str(i))
        self.assertEqual(self.warnings, [])

    def test_long_lists_keep_their_items_and_neighbours(self):
        for count in (127, 128, 16383, 16384):
            graph = self.cte(f"#1=A('before',({','.join(map(str, range(count)))}),{'$,' * count}'after');")
            numbers = graph.values(":1", "okstra:argument_2___A")
            self.assertEqual(sorted(int(number.text) for number in numbers), list(range(count)))
            self.assertEqual(graph.value(":1", "okstra:argument_1___A"), Literal("before"))
            self.assertEqual(graph.value(":1", f"okstra:argument_{count + 3}___A"), Literal("after"))

    def test_header(self):
        graph = self.cte("#1=A();", schema="'Fachbedeutungen Bayern 2.0','OKSTRA 1.014'")
        self.assertIn("http://okstraowl.org/def/1014/okstraowl#A", graph.text)
        header = graph.value(":~root", "o2r:metadata")
        self.assertEqual(graph.values(header, "okstra:author___OKSTRAMetaDaten"), {Literal("Ann"), Literal("Bo")})
        self.assertEqual(graph.values(header, "okstra:organization___OKSTRAMetaDaten"), set())
        self.assertIn(
            Literal("Fachbedeutungen Bayern 2.0"), graph.values(header, "okstra:schema_identifiers___OKSTRAMetaDaten")
        )

    def test_broken_records(self):
        for record, message in (
            ("#7=A(1,,2);", "#7: expected a value"),
            ("#7=A(1)\n#8=A(2);", '#7: expected ";"'),
            ("#7=A('open);", "#7: a string is not closed"),
            ("#7=A('\\X2\\00F');", "#7: a string has a broken"),
            ("#7=A(1.2.3);", "#7: a value is neither"),
            ("#7=A(" + "(" * 99999, "#7: values are nested more than 32 deep"),
            ("#7=A(/*);", "#7: a comment is not closed"),
            ("#1=A();", "#1: the instance number is used twice"),
            ("A();", "expected an instance number"),
            ("#7=A('" + "x" * 2**25 * 2, "#7: a record is longer than 32 MB"),
        ):
            with self.subTest(message):
                self.write("bad.cte", exchange("#1=A();", record))
                self.assertIn("bad.cte:9: error: " + message, self.refused("convert", "bad.cte"))

    def test_a_file_that_is_cut_off_is_refused(self):
        text = exchange("#1=A('a',(#1,2.5));")
        for length in range(text.index("DATA"), len(text) - 1, 3):
            self.refused("convert", self.write("cut.cte", text[:length]))

    def test_a_dangling_reference_is_kept(self):
        self.assertEqual(self.cte("#1=A(#2);").value(":1", "okstra:argument_1___A"), ":2")
        self.assertIn('refers to "2", which is not in the data', self.warnings[0])

    def test_numbers_are_local_to_their_file(self):
        paths = [self.write(name, exchange("#1=A(#1);")) for name in ("a.cte", "b.cte")]
        graph = self.graph("convert", *paths, "--shared-ids", "--base", BASE)
        self.assertEqual(graph.subjects("rdf:type", "okstra:A"), {":a~1", ":b~1"})


class Names(CteCase):
    def named(self, *records, version="2.018"):
        self.result = self.cte(*records, schema=f"'OKSTRA {version}'", flags=("-s", self.write("s.xsd", XSD)))
        return {p[7:-7]: o for s, p, o in self.result.triples if s == ":1" and p.endswith("___Mast")}

    def test_kind_and_position_name_the_arguments(self):
        records = ("#1=MAST('M',7.,$,#2,#100,#3,'24.12.2001',#1,$);", "#2=ART('03','Holz');", "#3=MASS(1.5,$);")
        self.assertEqual(
            self.named(*records, *line(100, (0, 0), (1, 1))),
            {
                "Name": Literal("M"),
                "Hoehe": Literal("7.", "xsd:double"),
                "Bauart": Literal("03"),
                "Linie": ":100~multi",
                "Fuss": ":1/Fuss",
                "seit": Literal("2001-12-24", "xsd:date"),
                "vor": ":1",
            },
        )
        self.assertEqual(self.result.value(":1/Fuss", "okstra:Wert___Mass").text, "1.5")
        self.assertEqual(self.result.value("okstra:Art.03", "rdfs:label"), Literal("Holz", None, "de"))
        self.assertIn("MULTILINESTRING((0 0, 1 1))", self.result.wkt(":1"))

    def test_either_of_two_relation_ends_may_be_the_missing_one(self):
        self.assertEqual(self.named("#1=MAST('M',$,$,$,$,$,$,#1);"), {"Name": Literal("M"), "argument_8": ":1"})
        self.assertIn("Mast: the XSD gives no certain name for argument 8", self.warnings[0])
        self.assertIn("1 argument is under a positional name", self.log)

    def test_all_records_count(self):
        # Alone, the first argument could be zu_Plan, which would leave too few for the rest.
        self.assertEqual(self.named("#1=MAST((#1),'M',$,$,$,$,$,$);")["Name"], Literal("M"))
        self.assertNotIn("Name", self.named("#1=MAST((#1),'M',$,$,$,$,$,$);", "#2=MAST($,4,$,$,$,$,$,$);"))

    def test_a_newer_version_has_an_argument_more(self):
        names = self.named("#1=MAST('M',1.,2.,3.,#2,$,$,$);", "#2=ART('03','Holz');", version="2.022")
        self.assertEqual(names.keys() & {"Hoehe", "Breite"}, set())
        self.assertEqual(names["argument_3"], Literal("2.", "xsd:double"))

    def test_no_name_is_wrong_whatever_is_missing_or_added(self):
        arguments = {"Name": "'M'", "Hoehe": "1.5", "Breite": "2.5", "Bauart": "#2", "Linie": "$", "Fuss": "#3"}
        arguments |= {"seit": "'2001-01-01'", "vor": "#4", "nach": "#5"}
        expected = {"Name": "M", "Hoehe": "1.5", "Breite": "2.5", "Bauart": "03", "seit": "2001-01-01"}
        expected |= {"Fuss": ":1/Fuss", "vor": ":4", "nach": ":5"}
        others = ("#2=ART('03','');", "#3=MASS(1.,$);", "#4=X();", "#5=X();")
        values = list(arguments.values())
        variants = [values[:i] + values[i + 1 :] for i in range(len(values))]
        variants += [values[:i] + [new] + values[i:] for i in range(len(values) + 1) for new in ("$", "'new'", "9.5")]
        for variant in variants:
            names = self.named(f"#1=MAST({','.join(variant)});", *others, version="2.020")
            for name in names.keys() & arguments.keys():
                self.assertEqual(getattr(names[name], "text", names[name]), expected[name], variant)

    def test_circular_data_types(self):
        path = self.write("test.cte", exchange("#1=MASS(1.,#1);"))
        self.assertIn("#1: its data types are circular", self.refused("convert", path, "-s", self.write("s.xsd", XSD)))

    def test_okstra_in_express(self):
        graph = self.cte(
            "#1=WEG(#2,#3,#4,#10);#2=KLASSE('A','Autobahn');#3=ORT(0.5);#10=KNOTEN_SYMBOL('5308001B');",
            "#4=LINIE((#5));#5=GERADES_LINIENELEMENT($,#6,#7);#6=PUNKT(#8,$);#7=PUNKT(#9,0.02);",
            "#8=DIRECT_POSITION((1.,2.));#9=DIRECT_POSITION((3.,4.));",
            schema="'OKSTRA 1.011'",
            flags=("-s", self.write("s.exp", EXPRESS), "--source-crs", "EPSG:25832"),
        )
        self.assertEqual(self.warnings, [])
        self.assertEqual(graph.value(":1", "okstra:Art___Weg"), "okstra:Klasse.A")
        self.assertEqual(graph.value(":1", "okstra:bei___Weg", "okstra:Station___Ort").text, "0.5")
        self.assertEqual(graph.value(":1", "okstra:von___Weg", "o2r:symbol"), Literal("5308001B"))
        self.assertEqual(graph.wkt(":1"), "<http://www.opengis.net/def/crs/EPSG/0/25832> LINESTRING(1 2, 3 4)")
        self.assertEqual(graph.value(":7", "okstra:Genauigkeit___Punkt").text, "0.02")


class Geometry(CteCase):
    def test_segments_are_put_in_order(self):
        course = [(0, 0), (1, 0), (1, 0), (2, 0), (2, 1), (1, 1), (1, 0), (1, -1)]
        graph = self.cte(*(r for n in range(1, 9) for r in (f"#{n}=A(#{n}00);", *line(n * 100, *course, seed=n))))
        for number in range(1, 9):
            found = vertices(graph.wkt(f":{number}"))
            self.assertEqual(sorted(zip(found, found[1:])), sorted(zip(course, course[1:])))
        self.assertEqual(len(graph.subjects("rdf:type")), 8 + 8 + 2)

    def test_arcs(self):
        found = vertices(self.cte("#1=A(#100);", *line(100, (10, 0), (0, 10), (-10, 0), arcs={1})).wkt(":1"))
        self.assertEqual((found[0], found[-1]), ((10, 0), (-10, 0)))
        for a, b in zip(found, found[1:]):
            self.assertAlmostEqual(math.hypot((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), 10, delta=0.001)

    def test_a_surface_with_a_hole_in_the_crs_of_the_trasse(self):
        graph = self.cte(
            "#1=A(#2);#2=FLAECHENELEMENT($,$,$);#3=LINIE_FLAECHENELEMENT(#5,#2);#4=LINIE_FLAECHENELEMENT(#6,#2);",
            "#5=LINIENFUNKTION('1','aus');#6=LINIENFUNKTION('0','ein');#7=LINIE_FLAECHENELEMENT(#6,#2);",
            *line(100, (1, 1), (1, 2), (2, 1), (1, 1), rings="(#3)"),
            *line(200, (0, 0), (9, 0), (0, 9), rings="(#4)"),
            *line(300, (0, 0), (0, 9), rings="(#7)"),
            "#8=TRASSE(#9);#9=KOORDINATENREFERENZSYSTEM(#10,$,$);#10=KOORDINATENREFERENZSYSTEM_2D('734','');",
        )
        self.assertIn("EPSG/0/5674> POLYGON((0 0, 9 0, 0 9, 0 0), (", graph.wkt(":1"))
        self.assertEqual(set(vertices(graph.wkt(":1"))[4:]), {(1, 1), (1, 2), (2, 1)})

    def test_a_broken_line_keeps_its_records(self):
        graph = self.cte("#1=A(#100);", *line(100, (0, 0), (1, 1))[:-2])
        self.assertIn("#101 lacks its start or its end", self.warnings[0])
        self.assertEqual(graph.value(":100", "okstra:argument_1___LINIE"), ":101")
        self.assertEqual(graph.value(":130", "okstra:argument_5___PUNKT"), ":101")
        self.assertIn("POINT(0 0)", graph.value(":130", "geo:asWKT").text)

    def test_a_line_of_no_object_is_kept(self):
        self.assertIn("LINESTRING(0 0, 1 1)", self.cte(*line(100, (0, 0), (1, 1))).value(":100", "geo:asWKT").text)
