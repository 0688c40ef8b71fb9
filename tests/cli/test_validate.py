"""What `validate` finds, and that the shapes find it too. test_options.py has the commonest faults."""
from support.case import EXAMPLE, EXAMPLE_SCHEMA, okstra
from support.checking import MODEL, Checking, edited_example, flags

TWO_SIDED = (
    "<gml:metaDataProperty><okstra:OKSTRAMetaDaten><okstra:relRep>beidseitig</okstra:relRep>"
    "</okstra:OKSTRAMetaDaten></gml:metaDataProperty>"
)
# Each property's base type and facets, values that fit, and values that do not.
FACETS = {
    "code": ("string", {"minLength": 2, "maxLength": 3}, ("äöü", "ab"), ("a", "abcd")),
    "price": ("string", {"pattern": r"[^x]\d+$|free"}, ("a12$", "free"), ("a12", "freely", "x1$")),
    "share": ("decimal", {"minExclusive": 0, "maxInclusive": "1.5"}, ("0.1", " 1.50 "), ("0", "1.51")),
    "lanes": ("integer", {"minInclusive": -1, "maxExclusive": 10}, ("-1", "9"), ("-2", "10")),
    "since": ("date", {"minInclusive": "2000-01-01"}, ("2000-01-01", "2020-05-01Z"), ("1999-12-31",)),
    "side": ("string", {"enumeration": "left"}, ("left",), ("Left",)),
    "gauge": ("double", {"enumeration": "1.0"}, ("1", "1e0"), ("2",)),
}


def schema(content):
    return (
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:gml="http://www.opengis.net/gml/3.2" '
        'xmlns:r="urn:roads" targetNamespace="urn:roads" elementFormDefault="qualified">'
        '<element name="Road" type="r:RoadType" substitutionGroup="gml:AbstractFeature"/>'
        '<complexType name="RoadType"><complexContent><extension base="gml:AbstractFeatureType">'
        f"<sequence>{content}</sequence></extension></complexContent></complexType></schema>"
    )


def restricted(name, base, facets):
    restriction = "".join(f'<{facet} value="{value}"/>' for facet, value in facets.items())
    return (
        f'<element name="{name}" minOccurs="0"><simpleType><restriction base="{base}">{restriction}'
        "</restriction></simpleType></element>"
    )


def roads(contents):
    return okstra(*(f'<Road gml:id="{name}">{text}</Road>' for name, text in contents.items()), namespace="urn:roads")


def polygon(positions, dimension=2):
    ring = f'<gml:LinearRing><gml:posList srsDimension="{dimension}">{positions}</gml:posList></gml:LinearRing>'
    return f"<gml:Polygon><gml:exterior>{ring}</gml:exterior></gml:Polygon>"


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


class Validate(Checking):
    def test_valid_data(self):
        for schemas in (MODEL, MODEL[1:]):
            self.assertEqual(self.validate(EXAMPLE, schemas, status=0), [])
            self.assertRegex(self.log, r"^okstra2rdf: valid: 28 objects, 0 findings in")

    def test_the_summary_names_what_was_not_checked(self):
        self.validate(EXAMPLE, MODEL[:1], "--strict", status=0)
        self.assertIn("note: not checked: the codes of key tables that the schema lacks (22 times)", self.log)
        self.assertIn(": not fully checked (open key tables, target classes): 28 objects, 0 findings in", self.log)
        self.validate(EXAMPLE, [], status=0)
        self.assertIn(": not fully checked (no schema): 28 objects", self.log)
        outside = ("Nullpunkt.6", "#Netzknoten.2", "other.xml#Netzknoten.2")
        self.validate(edited_example(outside, ("Abschnitt.1", "0.638", "0,638")), MODEL)
        self.assertIn("whether the targets of in_Netzknoten exist", self.log)
        self.assertIn(": invalid: 28 objects, 1 finding, not fully checked (references out of the data) in", self.log)

    def test_a_finding_has_file_line_and_object(self):
        data = edited_example(("Baum.2", ">0.410<", ">0,41<"), ("Ast.1", "#Strasse.1", "#Strasse.9"))
        lines = self.run_program("validate", self.write("a.xml", data).name, "-s", EXAMPLE_SCHEMA, status=1)
        self.assertEqual(
            lines.decode().splitlines(),
            [
                f'a.xml:{line_of(data, "0,41")}: error: Baum.2/bei_Strassenpunkt: Station: "0,41" is no xsd:double '
                "(a decimal comma, or a thousands separator?) [datatype]",
                f'a.xml:{line_of(data, "#Strasse.9")}: error: Ast.1: Nummer_gehoert_zu_Strasse refers to '
                '"Strasse.9", which is not in the data [reference]',
            ],
        )
        self.assertIn("invalid: 28 objects, 2 findings", self.log)
        self.run_program("validate", "-", "-s", EXAMPLE_SCHEMA, "-o", "found", input=data.encode(), status=1)
        self.assertEqual(len((self.folder / "found").read_text().splitlines()), 2)

    def test_a_check_that_breaks_off_leaves_no_file(self):
        cut = self.write("cut.xml", EXAMPLE.read_text()[:5000])
        self.assertIn("cut.xml:", self.refused("validate", cut, "-s", EXAMPLE_SCHEMA, "-o", "found"))
        self.assertFalse((self.folder / "found").exists())

    def test_facets(self):
        xsd = self.write("roads.xsd", schema("".join(restricted(name, *row[:2]) for name, row in FACETS.items())))
        contents, expected = {}, {}
        for name, (_, _, good, bad) in FACETS.items():
            for number, text in enumerate(good + bad):
                contents[f"{name}{number}"] = f"<{name}>{text}</{name}>"
                expected.update({f"{name}{number}": "facet"} if text in bad else {})
        self.assert_both_find(expected, roads(contents), [xsd], options=((), ("--types", "boxed")))

    def test_values_may_repeat(self):
        xsd = self.write("roads.xsd", schema('<element name="width" type="double" minOccurs="2" maxOccurs="2"/>'))
        data = roads({name: "<width>3</width>" * count for count, name in enumerate(("none", "one", "even", "many"))})
        expected = dict.fromkeys(("none", "many", "one"), "cardinality")
        self.assert_both_find(expected, data, [xsd], validate_only=("many", "one"))

    def test_a_malformed_pattern_is_named(self):
        xsd = self.write("roads.xsd", schema(restricted("code", "string", {"pattern": "[a"})))
        self.validate(roads({"a": "<code>a</code>"}), [xsd], status=0)
        self.assertRegex(
            self.log, r"^okstra2rdf: warning: the schema's pattern \[a is malformed.*\n.*\n.*not fully checked"
        )

    def test_classes_and_kinds_of_value(self):
        end = "</gml:FeatureCollection>"
        added = '<okstra:Busch gml:id="Busch.1"/><okstra:OKSTRA_Objekt gml:id="Ding.1"/>'
        data = edited_example(
            ("Baum.2", "<okstra:Baumg", "<okstra:Geometrie_Punktobjekt>da</okstra:Geometrie_Punktobjekt><okstra:Baumg"),
            ("Baum.1", ">030<", "><"),
            ("Abschnitt.1", "<okstra:Seitenarm>", '<okstra:Seitenarm Objektklasse="Zweig_der_Trennung">'),
            ("Abschnitt.2", "#Nullpunkt.3", "#NP.P.3"),
            ("Netz", end, f"<gml:featureMembers>{added}</gml:featureMembers>{end}"),
        )
        expected = {"Busch.1": "class", "Ding.1": "class", "Baum.2": "datatype", "Baum.1": "cardinality"}
        self.assert_both_find({**expected, "Abschnitt.1": "key", "Abschnitt.2": "datatype"}, data, MODEL)

    def test_references_out_of_the_data(self):
        data = edited_example(
            ("Abschnitt.1", 'xlink:href="#Nullpunkt.2"/>', ">4011002O</okstra:endet_bei_NP>"),
            ("Abschnitt.2", "#Nullpunkt.3", "nord.xml#Nullpunkt.30"),
            ("Abschnitt.3", "#Nullpunkt.5", "http://example.org/np/5"),
            ("Abschnitt.4", '"Nullpunkt" xlink:href="#Nullpunkt.4', '"Baum" xlink:href="nord.xml#Baum.9'),
        )
        self.assert_both_find({"Abschnitt.4": "target"}, data, MODEL)
        findings = self.validate(data, MODEL, self.write("nord.xml", okstra()), "--shared-ids")
        self.assertEqual(
            [each.object for each in findings if each.check == "reference"], ["Abschnitt.2", "Abschnitt.4"]
        )

    def test_the_shapes_notice_an_object_that_was_taken_out_of_the_graph(self):
        shapes, data = self.prepare("lost", MODEL, (), EXAMPLE)
        data.write_text("".join(line for line in data.open() if "/Achshauptpunkt.4>" not in line.split()[0]))
        self.assertEqual(self.violators([shapes, data]), [[{"Achselement.3"}]])

    def test_the_shapes_bear_what_convert_adds(self):
        shapes, data = self.prepare("derived", MODEL, (), EXAMPLE)
        self.run_program("convert", EXAMPLE, *flags(MODEL), "--derive-geometry", "--crs", "CRS84", "-o", data)
        self.assertIn("hasDefaultGeometry", data.read_text())
        data.write_bytes(data.read_bytes() + self.run_program("ontology", *MODEL, "-f", "ntriples"))
        self.assertEqual(self.violators([shapes, data]), [[set()]], "with the ontology beside the data")

    def test_a_flat_schema_checks_the_class_that_a_reference_claims(self):
        data = edited_example(("Ast.1", "#Nullpunkt.6", "#Baum.1"), ("Baum.1", '"Abschnitt"', '"Abschnitt_oder_Ast"'))
        (finding,) = self.validate(data, [EXAMPLE_SCHEMA])
        self.assertEqual((finding.object, finding.check), ("Ast.1", "target"))

    def test_inverse_ends(self):
        moved = ("Nullpunkt.6", "#Netzknoten.2", "#Netzknoten.3")
        header = ("Netz", "<gml:featureMember>", TWO_SIDED + "<gml:featureMember>")
        self.validate(edited_example(moved), MODEL, status=0)
        self.validate(edited_example(header), MODEL, status=0)
        self.assertEqual(
            {each.object: each.message for each in self.validate(edited_example(header, moved), MODEL)},
            {
                "Netzknoten.2": 'hat_Nullpunkt refers to "Nullpunkt.6", whose in_Netzknoten does not refer back',
                "Nullpunkt.6": 'in_Netzknoten refers to "Netzknoten.3", whose hat_Nullpunkt does not refer back',
            },
        )
        self.validate(edited_example(header, ("Nullpunkt.6", "#Netzknoten.2", "urn:asb:4011002")), MODEL, status=0)
        self.validate(edited_example(header, moved), [EXAMPLE_SCHEMA], status=0)
        self.assertIn("their ends were not compared", self.log)

    def test_repeated_ids_need_no_schema(self):
        (finding,) = self.validate(okstra('<Baum gml:id="a"/>', '<Baum gml:id="a"/>'), [])
        self.assertEqual((finding.line, finding.check), (4, "id"))
        self.assertIn("without a schema", self.log)

    def test_geometries(self):
        squares = (polygon(f"{x} 0 {x + 1} 0 {x + 1} 1 {x} 1 {x} 0") for x in (0, 1))
        members = "".join(f"<gml:surfaceMember>{each}</gml:surfaceMember>" for each in squares)
        segment = "<gml:LineStringSegment><gml:posList>0 0 1 1</gml:posList></gml:LineStringSegment>"
        segments = segment + segment.replace("0 0 1 1", "5 5 6 6")
        shapes = {
            "touching": f"<gml:MultiSurface>{members}</gml:MultiSurface>",
            "wall": polygon("0 0 0 4 4 0 4 4 3 0 0 3 0 0 0", 3),
            "mast": '<gml:LineString><gml:posList srsDimension="3">1 1 0 1 1 9</gml:posList></gml:LineString>',
            "spline": "<gml:Curve><gml:segments><gml:Unheard/></gml:segments></gml:Curve>",
            "bow": polygon("0 0 4 4 4 0 0 4 0 0"),
            "sloping": polygon("0 0 5 4 4 5.1 4 0 5.3 0 4 5 0 0 5", 3),
            "twisted": polygon("0 0 0 4 0 3 4 0 0 0 0 3 0 0 0", 3),
            "dot": "<gml:LineString><gml:posList>7 8 7 8</gml:posList></gml:LineString>",
            "word": "<gml:Point><gml:pos>1 x</gml:pos></gml:Point>",
            "gap": f"<gml:Curve><gml:segments>{segments}</gml:segments></gml:Curve>",
            "around_a_point": "<gml:Envelope><gml:pos>7 8</gml:pos><gml:pos>7 8</gml:pos></gml:Envelope>",
        }
        findings = self.validate(roads({name: f"<area>{shape}</area>" for name, shape in shapes.items()}), [])
        self.assertEqual(
            {each.object: (each.line, each.message.split(": ")[1]) for each in findings},
            {
                "bow": (7, "Self-intersection at 2 2"),
                "sloping": (8, "Self-intersection at 2 2"),
                "twisted": (9, "Self-intersection at x 2, z 1.5"),
                "dot": (10, "Too few points in geometry component at 7 8"),
                "word": (11, 'the coordinate "x" is not a number'),
                "gap": (12, "the pieces of a Curve do not meet"),
            },
        )
        self.assertIn("geometry spline/area is not checked", self.log)

    def test_a_solid_must_be_closed(self):
        def solid(*faces):
            members = "".join(f"<gml:surfaceMember>{polygon(face, 3)}</gml:surfaceMember>" for face in faces)
            return f"<area><gml:Solid><gml:exterior><gml:Shell>{members}</gml:Shell></gml:exterior></gml:Solid></area>"

        sides = ("0 0 0 4 0 0 0 0 4 0 0 0", "4 0 0 0 4 0 0 0 4 4 0 0", "0 4 0 0 0 0 0 0 4 0 4 0")
        shapes = {
            "closed": solid(*sides, "0 0 0 0 4 0 4 0 0 0 0 0"),
            "divided": solid(*sides, "0 0 0 0 4 0 2 2.001 0 4 0 0 0 0 0"),
            "open": solid(*sides),
        }
        (finding,) = self.validate(roads(shapes), [])
        self.assertEqual((finding.object, finding.message.split(": ")[1]), ("open", "a solid is not closed at 0 1 0"))
        self.assertIn("not checked: which way the faces of a solid turn", self.log)

    def test_unions_and_constraints(self):
        def attribute(name):
            return f'<ownedAttribute xmi:type="uml:Property" xmi:id="{name}" name="{name}"/>'

        xmi = self.write(
            "roads.xmi",
            '<xmi:XMI xmi:version="2.1" xmlns:uml="http://schema.omg.org/spec/UML/2.1" '
            'xmlns:xmi="http://schema.omg.org/spec/XMI/2.1"><uml:Model xmi:type="uml:Model" name="Roads">'
            f'<packagedElement xmi:type="uml:Class" xmi:id="R" name="Road">{attribute("km")}{attribute("mile")}'
            '</packagedElement></uml:Model><xmi:Extension><elements><element xmi:idref="R" xmi:type="uml:Class">'
            '<properties stereotype="Union"/><constraints><constraint name="inv: km > 0" type="OCL"/></constraints>'
            "</element></elements></xmi:Extension></xmi:XMI>",
        )
        data = roads({"one": "<km>1</km>", "none": "", "both": "<km>1</km><mile>1</mile>"})
        self.assert_both_find({"none": "cardinality", "both": "cardinality"}, data, [xmi])
        self.validate(data, [xmi])
        self.assertIn(
            'note: not checked: the constraint "inv: km > 0" of Road: the model has it only as text', self.log
        )
