"""INTERLIS transfers to RDF, and their validation."""
import math
import re

from support.case import BASE
from support.graph import Graph, Literal
from support.interlis import PLACE, Interlis, coords, model, topic, transfer23, transfer24

LV95 = "<http://www.opengis.net/def/crs/EPSG/0/2056> "
SQUARE = ("0 0", "9 0", "9 9", "0 9", "0 0")


def boundary(*lines):
    return "<BOUNDARY>" + "".join(f"<POLYLINE>{line}</POLYLINE>" for line in lines) + "</BOUNDARY>"


class Values(Interlis):
    def test_both_versions_give_the_same_graph(self):
        body = (
            "STRUCTURE S = n: 0..9; more: BAG OF S; END S; CLASS A = t: TEXT; e: (a (b)); s: LIST OF S; "
            "x: BLACKBOX XML; b: BLACKBOX BINARY; o: INTERLIS.UUIDOID; h: COORD 0.0..9.0; none: 0..9; END A;"
        )
        common = "<t> 030 </t><e>a.b</e><none/>"
        xml = '<p xmlns="urn:x" q="&lt;">a &amp; <r/></p>'
        old = self.converted(
            topic(body, version="2.3"),
            transfer23(
                f'<M.T.A TID="1">{common}<s><M.T.S><n>2</n><more><M.T.S/><M.T.S/></more></M.T.S><M.T.S><n>1</n>'
                f'</M.T.S></s><x><XMLBLBOX>{xml}</XMLBLBOX></x><b><BINBLBOX>AAEC</BINBLBOX></b><o OID="id"/>'
                f"<h>{coords('1.5')}</h></M.T.A>"
            ),
            "--strict",
        )
        new = self.converted(
            topic(body),
            transfer24(
                f'<A ili:tid="1">{common}<s><S><n>2</n><more><S/></more><more><S/></more></S></s><s><S><n>1</n></S>'
                f"</s><x>{xml}</x><b>AAEC</b><o>id</o><h>{coords('1.5', version='2.4')}</h></A>"
            ),
            "--strict",
        )
        self.assertEqual(old.triples ^ new.triples, {(":~root", "rdfs:comment", Literal("sender: us"))})
        for name, value in (
            ("t", Literal(" 030 ")),
            ("e", "M#A.e.a.b"),
            ("x", Literal(xml)),
            ("b", Literal("AAEC", "xsd:base64Binary")),
            ("o", Literal("id")),
            ("h", Literal("1.5", "xsd:decimal")),
        ):
            self.assertEqual(new.value(":1", f"M#{name}___A"), value)
        self.assertEqual(new.values(":1", "M#none___A"), set())
        self.assertEqual(new.items(new.value(":1", "o2r:list")), [":1/s/1", ":1/s/2"])
        self.assertEqual(new.values(":1/s/1", "M#more___S"), {":1/s/1/more/1", ":1/s/1/more/2"})

    def test_a_spelling_that_xsd_lacks_is_kept_beside_the_value(self):
        graph = self.converted(
            topic("CLASS A = i: 0..999; d: 0.0..9.9; t: DATETIME; END A;"),
            transfer24('<A ili:tid="1"><i>100.0000001</i><d>0.25e1</d><t>2020-1-5T7:00:0.5</t></A>'),
            "--strict",
        )
        for name, written, value in (
            ("i", "100.0000001", "100"),
            ("d", "0.25e1", "2.5"),
            ("t", "2020-1-5T7:00:0.5", "2020-01-05T07:00:00.5"),
        ):
            self.assertEqual(graph.value(":1", f"M#{name}___A").text, value)
            self.assertEqual(graph.value(f":1/{name}~qualifier", "o2r:spelling").text, written)

    def test_a_bag_keeps_equal_values(self):
        graph = self.converted(
            topic("CLASS A = n: BAG OF 0..9; END A;"), transfer24('<A ili:tid="1"><n>3</n><n>3</n></A>')
        )
        self.assertEqual(len(graph.items(graph.value(":1", "o2r:list"))), 2)

    def test_running_text_in_a_black_box_keeps_its_spaces(self):
        xml = '<p xmlns="urn:x">a <b>big</b> <i>road</i></p>'
        graph = self.converted(
            topic("CLASS A = x: BLACKBOX XML; END A;"), transfer24(f'<A ili:tid="1"><x> {xml} </x></A>')
        )
        self.assertEqual(graph.value(":1", "M#x___A"), Literal(xml))

    def test_translated_tags_even_where_names_change_places(self):
        self.write("original.ili", topic("CLASS A = x: (p, q); y: TEXT; END A;", version="2.3"))
        heading = '(fr) AT "x" VERSION "1" TRANSLATION OF M ["1"]'
        graph = self.converted(
            topic("CLASS B = y: (q, p); x: TEXT; END B;", name="F", version="2.3", heading=heading),
            transfer23('<F.T.B TID="1"><y>q</y><x>text</x></F.T.B>', basket='F.T BID="b"'),
            "--strict",
        )
        self.assertEqual(graph.value(":1", "M#x___A"), "M#A.x.p")
        self.assertEqual(graph.value(":1", "M#y___A").text, "text")

    def test_the_objects_of_a_view(self):
        text = model(
            "TOPIC Data = CLASS A = n: 0..9; r: REFERENCE TO A; END A; END Data; VIEW TOPIC T = DEPENDS ON Data;"
            "VIEW V PROJECTION OF M.Data.A; = ALL OF A; copy := A -> n; END V; END T;"
        )
        graph = self.converted(text, transfer24('<V ili:tid="1"><r ili:ref="9"/><copy>2</copy></V>'), "--strict")
        self.assertEqual(graph.value(":1", "M#r___V"), ":9")
        self.assertEqual(graph.value(":1", "M#copy___V"), Literal("2", "xsd:integer"))

    def test_a_namespace_of_the_models_own(self):
        text = topic("CLASS A = n: 0..9; END A;", 'XMLNS "urn:own";')
        graph = self.converted(text, transfer24('<T.A ili:tid="1"><n>1</n></T.A>', space="urn:own"), "--strict")
        self.assertEqual(graph.value(":1", "urn:own#n___A"), Literal("1", "xsd:integer"))


class Links(Interlis):
    MODEL = topic(
        "CLASS A = far: REFERENCE TO (EXTERNAL) A; END A; CLASS B = END B;"
        "ASSOCIATION Near = a (ORDERED) -- {0..1} A; b -- B; n: 0..9; END Near;"
        "ASSOCIATION Many = x -- A; y (ORDERED) -- B; z -- B; END Many;"
        "ASSOCIATION Known (OID) = k -- {1} A; l -- B; END Known;"
    )

    def test_embedded_and_standalone(self):
        graph = self.converted(
            self.MODEL,
            transfer24(
                '<B ili:tid="2"><a ili:ref="1" ili:order_pos="3"><Near><n>5</n></Near></a></B>',
                '<A ili:tid="1"><far ili:ref="else:where"/></A>',
                '<Many><z ili:ref="2"/><x ili:ref="1"/><y ili:ref="2" ili:order_pos="1"/></Many>',
                '<Known ili:tid="3"><k ili:ref="1"/><l ili:ref="2"/></Known>',
            ),
            "--strict",
        )
        self.assertEqual(graph.value(":2", "M#a___B"), ":1")
        self.assertEqual(graph.value(":2", "o2r:qualifier", "o2r:index"), Literal("3", "xsd:integer"))
        link = [graph.value(":2/a~link", f"M#{name}___Near") for name in "abn"]
        self.assertEqual(link, [":1", ":2", Literal("5", "xsd:integer")])
        self.assertEqual(graph.subjects("rdf:type", "M#Many"), {":~link~x~1~y~2~z~2"})
        self.assertEqual(graph.value(":3", "M#k___Known"), ":1")
        self.assertEqual(graph.value(":1", "M#far___A"), ":else%3Awhere")
        (finding,) = self.validate(self.folder / "test.xml", ())
        self.assertEqual(finding.message, "x must come before z")

    def test_a_missing_target_and_a_repeated_id_are_reported(self):
        self.converted(self.MODEL, transfer24('<B ili:tid="2"><a ili:ref="9"/></B>', '<A ili:tid="2"/>'))
        self.assertRegex("\n".join(self.warnings), r':3: .*duplicate id "2".*\n.*:2: .*a refers to "9"')

    def test_what_is_deleted_is_not_asserted(self):
        update = 'T ili:bid="b" ili:kind="UPDATE" ili:startstate="1" ili:endstate="2"'
        new = transfer24(
            '<ili:delete ili:tid="gone"/>',
            '<A ili:tid="gone2" ili:operation="DELETE"><far ili:ref="1"/></A>',
            '<ili:delete><x ili:ref="gone"/><y ili:ref="2"/><z ili:ref="2"/></ili:delete>',
            '<B ili:tid="2" ili:operation="UPDATE"><a ili:ref="earlier"/></B>',
            basket=update,
        )
        old = transfer23(
            '<DELETE TID="gone"/><M.T.A TID="gone2" OPERATION="DELETE"/>',
            '<M.T.B TID="2" OPERATION="UPDATE"><a REF="earlier"/></M.T.B>',
            basket='M.T BID="b" KIND="UPDATE" STARTSTATE="1" ENDSTATE="2"',
        )
        for data in (new, old):
            graph = self.converted(self.MODEL, data, "--strict")
            self.assertNotIn("gone", graph.text)
            self.assertEqual(graph.value(":2", "M#a___B"), ":earlier")
            self.assertEqual(graph.value(":~basket/b", "rdfs:comment").text, "kind: UPDATE\nstartstate: 1\nendstate: 2")
        self.write("test.xml", new.replace('operation="UPDATE', 'operation="MERGE'))
        self.assertRegex(self.refused("convert", "test.xml"), ':5: .*"MERGE" is none of')

    def test_baskets_as_named_graphs(self):
        self.write("m.ili", self.MODEL)
        self.write("test.xml", transfer24('<A ili:tid="1"/></T><T ili:bid="c"><A ili:tid="2"/>'))
        output = self.run_program("convert", "test.xml", "--base", BASE, "--basket-graphs", "-f", "trig")
        graphs = {(quad[0], quad[3]) for quad in Graph.parse(output, "trig", BASE).quads}
        baskets = {(f":~basket/{name}",) * 2 for name in "bc"}
        self.assertEqual(graphs, {(":~root", None), (":1", ":~basket/b"), (":2", ":~basket/c")} | baskets)
        self.assertIn("nquads", self.refused("convert", "test.xml", "--basket-graphs", status=2))


class Geometry(Interlis):
    MODEL = topic(
        "STRUCTURE Kind = k: TEXT; END Kind; STRUCTURE One = s: SURFACE VERTEX P; END One;"
        "STRUCTURE MultiSurface = all: BAG OF One; END MultiSurface;"
        "CLASS A = l: POLYLINE VERTEX P; s: AREA VERTEX P LINE ATTRIBUTES Kind; m: MultiSurface; END A;",
        PLACE,
        version="2.3",
    )

    def shape(self, content, *arguments):
        return self.converted(self.MODEL, transfer23(f'<M.T.A TID="1">{content}</M.T.A>'), *arguments)

    def test_an_arc_ends_at_c_and_passes_a_with_a_rising_height(self):
        wkt = self.shape(f"<l><POLYLINE>{coords('10 0 0', '-10 0 18 / 8 6')}</POLYLINE></l>", "--strict").wkt(":1")
        points = [tuple(map(float, each.split())) for each in re.search(r"Z \((.*)\)", wkt)[1].split(",")]
        self.assertEqual((points[0], points[-1]), ((10, 0, 0), (-10, 0, 18)))
        self.assertGreater(len(points), 50)
        for x, y, z in points:
            self.assertAlmostEqual(math.hypot(x, y), 10, 3)
            self.assertAlmostEqual(z, math.degrees(math.atan2(y, x)) / 10, 3)

    def test_boundaries_are_joined_and_the_first_is_the_outer(self):
        rings = boundary(coords(*SQUARE[:3]), coords(*SQUARE[2:])) + boundary(coords("1 1", "2 1", "2 2", "1 1"))
        self.assertEqual(
            self.shape(f"<s><SURFACE>{rings}</SURFACE></s>", "--strict").wkt(":1"),
            LV95 + "POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 1))",
        )

    def test_structures_and_clipped_lines_are_multi_geometries(self):
        one = f"<M.T.One><s><SURFACE>{boundary(coords(*SQUARE))}</SURFACE></s></M.T.One>"
        other = one.replace(coords(*SQUARE), coords("9 9", "12 9", "12 12", "9 9"))
        graph = self.shape(f"<m><M.T.MultiSurface><all>{one}{other}</all></M.T.MultiSurface></m>", "--strict")
        self.assertEqual(graph.wkt(":1"), LV95 + f"MULTIPOLYGON((({', '.join(SQUARE)})), ((9 9, 12 9, 12 12, 9 9)))")
        clipped = f"<CLIPPED>{coords('0 0', '1 1')}</CLIPPED><CLIPPED>{coords('2 2', '3 3')}</CLIPPED>"
        graph = self.shape(f"<l><POLYLINE>{clipped}</POLYLINE></l>", "--strict")
        self.assertEqual(graph.wkt(":1"), LV95 + "MULTILINESTRING((0 0, 1 1), (2 2, 3 3))")

    def test_line_attributes(self):
        marked = "<LINEATTR><M.T.Kind><k>fuzzy</k></M.T.Kind></LINEATTR>" + coords(*SQUARE[2:])
        content = f"<s><SURFACE>{boundary(coords(*SQUARE[:3]), marked)}</SURFACE></s>"
        self.assertNotIn("fuzzy", self.shape(content).text)
        self.assertIn("--line-attributes", "".join(self.warnings))
        self.assertEqual(self.validate(self.folder / "test.xml", (), "--strict", status=0), [])
        graph = self.shape(content, "--line-attributes", "--strict")
        self.assertEqual(graph.value(":1/s", "o2r:part", "M#k___Kind").text, "fuzzy")
        self.assertEqual(graph.value(":1/s", "o2r:part", "geo:asWKT").text, LV95 + "LINESTRING(9 9, 0 9, 0 0)")

    def test_a_broken_geometry_is_kept_as_xml(self):
        for content, cause in (
            (f"<POLYLINE>{coords('0 0', '1,5 1')}</POLYLINE>", "is no number"),
            (f"<POLYLINE>{coords('1 1 / 0 0')}</POLYLINE>", "starts with an arc"),
            (f"<SURFACE>{boundary(coords(*SQUARE[:4]))}</SURFACE>", "is not closed"),
            ("<SURFACE><BOUNDARY/></SURFACE>", "is not closed"),
        ):
            self.assertEqual(self.shape(f"<l>{content}</l>").value(":1", "M#l___A").text, content)
            self.assertRegex(self.warnings[0], f":2: warning: geometry 1/l: .*{cause}")

    def test_where_the_crs_comes_from(self):
        generic = (
            'DOMAIN P (GENERIC) = COORD NUMERIC, NUMERIC; Old EXTENDS P = COORD 0..9, 0..9 REFSYS "EPSG:21781";\n'
            "!!@ other=1; CRS=2056\nNew EXTENDS P = COORD 0..9, 0..9;"
        )
        for domains, assignment, code in (
            (generic + "CONTEXT c = P = Old OR New;", 'ili:domains="M.Q=M.R M.P=M.Old"', "EPSG/0/21781"),
            (generic + "CONTEXT c = P = New;", "", "EPSG/0/2056"),
            ("DOMAIN P = COORD 0..9 {CHLV03[1]}, 0..9 {CHLV03[2]};", "", "EPSG/0/21781"),
            ('DOMAIN P = COORD -90..90, -180..180 REFSYS "EPSG:4326";', "", "EPSG/0/4326"),
            ('DOMAIN P = COORD -180..180, -90..90 REFSYS "EPSG:4326";', "", "OGC/1.3/CRS84"),
        ):
            line = f"<g:polyline>{coords('1 2', '3 4', version='2.4')}</g:polyline>"
            graph = self.converted(
                topic("CLASS A = l: MULTIPOLYLINE VERTEX P; END A;", domains),
                transfer24(
                    f'<A ili:tid="1"><l><g:multipolyline>{line}</g:multipolyline></l></A>',
                    basket=f'T ili:bid="b" {assignment}',
                ),
                "--strict",
            )
            self.assertEqual(graph.wkt(":1"), f"<http://www.opengis.net/def/crs/{code}> MULTILINESTRING((1 2, 3 4))")


class AxisOrder(Interlis):
    def test_an_open_axis_order_is_reported(self):
        for rest, count in (("", 1), (", ROTATION 1 -> 2", 0), (", ROTATION 2 -> 1", 0)):
            text = model(f"DOMAIN\n!!@CRS=EPSG:4326\nP = COORD 45.0 .. 48.0, 5.0 .. 11.0{rest};")
            self.run_program("ontology", self.write("m.ili", text))
            self.assertEqual(sum("either axis of P" in line for line in self.warnings), count)


class Models(Interlis):
    DATA = transfer23(
        f'<M.T.A TID="1"><n>1</n><r REF="2"/><p>{coords("1 2")}</p><s><Base.S><t>x</t></Base.S></s></M.T.A>',
        '<M.U.A TID="2"/>',
    )
    MODEL = topic("CLASS A = n: 0..9; END A;", "IMPORTS Base;", version="2.3")

    def test_with_no_model(self):
        graph = self.convert(self.DATA)
        self.assertIn("missing models: M, Base;", self.warnings[0])
        self.assertEqual(graph.value(":1", "M#n___A"), Literal("1"))
        self.assertEqual(graph.value(":1", "M#r___A", "rdf:type"), "M#U.A")
        self.assertEqual(graph.value(":1", "M#s___A", "Base#t___S"), Literal("x"))
        self.assertRegex(graph.wkt(":1"), r"Engineering2D> POINT\(1 2\)")

    def test_a_model_beside_the_data_whose_import_is_missing(self):
        self.write("m.ili", self.MODEL)
        self.assertEqual(self.convert(self.DATA).value(":1", "M#n___A"), Literal("1"))
        self.assertRegex(self.warnings[0], "m.ili:2: warning: M needs the model Base")
        self.write("library/base.ili", model("", "Base", "2.3"))
        self.assertEqual(self.convert(self.DATA, "-s", "library").value(":1", "M#n___A").datatype, "xsd:integer")

    def test_standard_input_and_the_catalogue(self):
        self.write("library/m.ili", self.MODEL)
        self.write("library/base.ili", model("", "Base", "2.3"))
        self.run_program("schema", "add", "library/m.ili")
        output = self.run_program("convert", "-", "-f", "ntriples", input=self.DATA.encode())
        self.assertIn(b'"1"^^<http://www.w3.org/2001/XMLSchema#integer>', output)


class Validation(Interlis):
    def test_ranges_lengths_and_cardinalities_reach_validate_and_the_shapes(self):
        schema = self.write(
            "m.ili",
            model(
                PLACE + "Size = MANDATORY 0.0 .. 9.9; STRUCTURE S = h: 0..9; END S;"
                'DOMAIN Code = FORMAT BASED ON S ("(" h ")"); TOPIC T = CLASS B = END B;'
                "CLASS A = n: Size; t: TEXT*3; l: LIST {0..2} OF 0..9; e: (a, b); c: Code; p: P; "
                'd: FORMAT INTERLIS.XMLDate "2000-1-1" .. "2099-12-31"; END A;'
                "CLASS Small EXTENDS A = n (EXTENDED): 0.0 .. 1.0; e (EXTENDED): (c); END Small;"
                "ASSOCIATION = b -- {1} B; a -- {1..*} A; END; END T;"
            ),
        )
        link = '<b ili:ref="partner"/>'
        cases = {
            "good": (f"<n>9.9</n><t>äöü</t><l>1</l><l>2</l><e>a</e><c>(1)</c><d>2000-01-01</d>{link}", None),
            "range": (f"<n>10.0</n>{link}", "facet"),
            "long": (f"<n>1</n><t>four</t>{link}", "facet"),
            "early": (f"<n>1</n><d>1999-12-31</d>{link}", "facet"),
            "format": (f"<n>1</n><c>1</c>{link}", "facet"),
            "outside": (f"<n>1</n><p>{coords('1 101', version='2.4')}</p>{link}", "facet"),
            "many": (f"<n>1</n><l>1</l><l>2</l><l>3</l>{link}", "cardinality"),
            "mandatory": (link, "cardinality"),
            "unlinked": ("<n>1</n>", "cardinality"),
            "key": (f"<n>1</n><e>z</e>{link}", "key"),
            "target": ('<n>1</n><b ili:ref="good"/>', "target"),
        }
        data = transfer24(
            '<B ili:tid="partner"/>',
            *(f'<A ili:tid="{name}">{content}</A>' for name, (content, _) in cases.items()),
            f'<Small ili:tid="fine"><n>1.0</n><e>c</e>{link}</Small>',
            f'<Small ili:tid="narrowed"><n>2.0</n><e>a</e>{link}</Small>',
        )
        expected = {name: check for name, (_, check) in cases.items() if check} | {"narrowed": "facet"}
        self.validate(data, [schema])
        options = ((), ("--keys", "strings"), ("--properties", "global"))
        self.assert_both_find(expected, data, [schema], options=options, validate_only=["outside"])
