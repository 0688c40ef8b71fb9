"""References by identifier, repeated groups, and what an XSD says of values and of their order."""
import subprocess
from xml.sax.saxutils import escape

from support.case import BASE, okstra
from support.checking import Checking
from support.graph import Literal
from support.xsd import feature, schema

OID = "urn:adv:oid:DEXX000000000002"
TIMES = ("20200101T101010Z", "20250101T101010Z")


def document(*members):
    return okstra(*members, namespace=BASE)


def bearer(name, identifier, content="", space="x", kind="Person"):
    return (
        f'<{kind} gml:id="{name}"><gml:identifier codeSpace="{space}">{identifier}</gml:identifier>{content}</{kind}>'
    )


def referrer(*iris, name="r"):
    return f'<Site gml:id="{name}">' + "".join(f'<owner xlink:href="{escape(iri)}"/>' for iri in iris) + "</Site>"


def site(content, name="s", attributes=""):
    return f'<Site gml:id="{name}" {attributes}>{content}</Site>'


class Identifiers(Checking):
    def test_each_form_leads_to_its_object_forwards_and_backwards(self):
        life = (
            "<lebenszeitintervall><AA_Lebenszeitintervall><beginnt>2020-01-01T10:10:10Z</beginnt>"
            "</AA_Lebenszeitintervall></lebenszeitintervall>"
        )
        inspire = (
            "<inspireId><Identifier><localId>7</localId><namespace>{}</namespace><versionId>2</versionId>"
            "</Identifier></inspireId>"
        )
        replaced = "DEXX000000000002" + TIMES[1]
        objects = (
            bearer(replaced, OID + TIMES[1]),
            bearer("DEXX000000000003", "urn:adv:oid:DEXX000000000003", life),
            '<Person gml:id="DEXX000000000004"/>',
            bearer("uuid", "urn:uuid:0f8f"),
            bearer("spaced", "17", space="http://example.org/id"),
            f'<Person gml:id="web">{inspire.format("https://example.org/tn/")}</Person>',
            f'<Person gml:id="old">{inspire.format("NL.RWS")}</Person>',
            '<Person gml:id="N1"/>',
        )
        expected = {
            OID: replaced,
            OID + TIMES[1]: replaced,
            f"{OID}:{TIMES[1]}": replaced,
            "urn:adv:oid:DEXX000000000003" + TIMES[0]: "DEXX000000000003",
            "urn:adv:oid:DEXX000000000004": "DEXX000000000004",
            "urn:uuid:0f8f": "uuid",
            "urn:uuid:0F8F": "uuid",
            "https://example.org/wfs?STOREDQUERY_ID=GetFeatureById&ID=N1": "N1",
            "http://example.org/id/17": "spaced",
            "https://example.org/tn/7": "web",
            "https://example.org/tn/7/2": "web",
            "urn:x-inspire:object:id:NL.RWS:7": "old",
            "https://example.org/wfs?STOREDQUERY_ID=GetFeatureById#N1": "N1",
        }
        strangers = (OID + TIMES[0], "https://example.org/other.gml#N1")
        reference = referrer(*expected, *strangers)
        for members in (reference, *objects), (*objects, reference):
            graph = self.convert(document(*members), "--strict")
            found = {iri: graph.values(iri, "owl:sameAs") for iri in graph.values(":r", ":owner___Site")}
            self.assertEqual(found, {**{i: {":" + n} for i, n in expected.items()}, **{i: set() for i in strangers}})

    def test_versions_are_not_made_the_same(self):
        versions = [bearer("DEXX000000000002" + time, OID + time) for time in TIMES]
        shared = [bearer(name, "http://example.org/id/R7") for name in ("v1.R7", "v2.R7")]
        graph = self.convert(document(referrer(OID), *versions, *shared), "--strict")
        self.assertEqual(graph.values(OID, "dcterms:hasVersion"), {":DEXX000000000002" + time for time in TIMES})
        self.assertEqual(graph.values("http://example.org/id/R7", "dcterms:hasVersion"), {":v1.R7", ":v2.R7"})
        self.assertEqual(graph.subjects("owl:sameAs"), {OID + time for time in TIMES})

    def test_a_geometry_by_its_identifier(self):
        point = bearer("p", "urn:uuid:1", "<gml:pos>1 2</gml:pos>", kind="gml:Point")
        several = site('<at><gml:MultiPoint><gml:pointMember xlink:href="urn:uuid:1"/></gml:MultiPoint></at>', "m")
        graph = self.convert(document(referrer("urn:uuid:1"), several, site(f"<place>{point}</place>")))
        self.assertTrue(graph.wkt(":m").endswith("MULTIPOINT((1 2))"))
        self.assertEqual(graph.value(":r", "geo:hasGeometry"), ":p")

    def test_validate_follows_them(self):
        owner = (
            '<element name="owner" minOccurs="0" type="gml:ReferenceType"><annotation><appinfo>'
            "<gml:targetElement>t:Person</gml:targetElement></appinfo></annotation></element>"
        )
        model = [self.write("app.xsd", schema(feature("Site", owner) + feature("Person")))]
        good = (referrer("urn:uuid:1"), bearer("a", "urn:uuid:1"))
        self.validate(document(*good), model, status=0)
        self.assertIn(": valid", self.log)
        others = (
            referrer("urn:uuid:2", name="bad"),
            bearer("b", "urn:uuid:2", kind="Site"),
            referrer("urn:uuid:3", name="out"),
        )
        self.assertEqual(
            [(f.object, f.check) for f in self.validate(document(*good, *others), model)], [("bad", "target")]
        )
        self.assertIn("outside the data", self.log)


class RepeatedGroups(Checking):
    LANES = '<element name="lane" type="string"/><element name="limit" type="string" minOccurs="0" maxOccurs="2"/>'

    def turns(self, graph, name):
        found = {}
        for node in graph.values(":" + name, "o2r:qualifier"):
            found.setdefault(int(graph.value(node, "o2r:turn").text), set()).add(graph.value(node, "o2r:value").text)
        return ["".join(sorted(found[turn])) for turn in sorted(found)]

    def assert_turns(self, cases, *arguments):
        """In a case, a letter is a lane and a digit a limit."""
        element = {True: "<limit>{}</limit>", False: "<lane>{}</lane>"}
        sites = [site("".join(element[c.isdigit()].format(c) for c in case), "s" + case) for case in cases]
        graph = self.convert(document(*sites), *arguments, "--strict")
        self.assertEqual({case: self.turns(graph, "s" + case) for case in cases}, cases)

    def test_with_and_without_the_schema(self):
        cases = {"ab8c6": ["a", "8b", "6c"], "a8b6c": ["8a", "6b", "c"], "a89b": ["89a", "b"], "abc": [], "a8": []}
        self.assert_turns({**cases, "ab8": []})
        model = self.write(
            "app.xsd", schema(feature("Site", f'<sequence maxOccurs="unbounded">{self.LANES}</sequence>'))
        )
        self.assert_turns({**cases, "ab8": ["a", "8b"]}, "-s", model)
        self.assertEqual(self.validate(self.folder / "test.xml", [model], status=0), [])
        self.assertEqual(self.violators(self.prepare("lanes", [model], (), "test.xml")), [[set()]])
        findings = self.validate(document(site("<limit>8</limit><lane>a</lane>")), [model])
        self.assertEqual([finding.message for finding in findings], ["lane is missing in one turn of its group"])

    def test_an_element_with_two_places(self):
        lane = '<element name="lane" type="string"/>'
        rest = f'<sequence maxOccurs="unbounded"><element name="limit" type="string" minOccurs="0"/>{lane}</sequence>'
        model = self.write("app.xsd", schema(feature("Site", lane + rest)))
        self.assert_turns({"a8bc": ["8a", "b", "c"], "ab8c": ["a", "8b", "c"]}, "-s", model)

    def test_an_element_in_its_later_place_starts_a_turn(self):
        lane = '<element name="lane" type="string" minOccurs="0"/>'
        model = self.write("app.xsd", schema(feature("Site", f'{lane}<element name="limit" type="string"/>{lane}')))
        self.assert_turns({"8": [], "a8": [], "8a": ["8", "a"], "a8b": ["8a", "b"]}, "-s", model)

    def test_a_group_within_a_group_without_the_schema(self):
        content = "<lane>a</lane><limit>8</limit><sign>x</sign><limit>6</limit><lane>b</lane>"
        self.assertEqual(self.turns(self.convert(document(site(content))), "s"), ["8ax", "6", "b"])

    def test_a_repeated_choice_in_a_named_group(self):
        group = f'<group name="G"><choice>{self.LANES}</choice></group>'
        model = self.write("app.xsd", schema(group + feature("Site", '<group ref="t:G" maxOccurs="9"/>')))
        self.assert_turns({"8a": ["8", "a"], "a8": ["a", "8"]}, "-s", model)


class Defaults(Checking):
    CONTENT = (
        '<element name="flag" type="boolean" default="false" minOccurs="0" nillable="true"/>'
        '<element name="open" type="boolean" fixed="true" minOccurs="0"/><element ref="t:note" minOccurs="0"/>'
        '<element name="width" type="t:Width" minOccurs="0"/>'
    )
    GLOBAL = (
        '<element name="note" type="string" default="none"/><complexType name="Width"><simpleContent>'
        '<extension base="double"><attribute name="uom" default="m"/><attribute name="by" fixed="tape"/></extension>'
        "</simpleContent></complexType>"
    )
    ATTRIBUTES = '<attribute name="lanes" type="int" default="2"/><attribute name="version" fixed="1.0"/>'

    def setUp(self):
        super().setUp()
        self.model = self.write(
            "app.xsd", schema(self.GLOBAL + feature("Site", self.CONTENT, attributes=self.ATTRIBUTES))
        )

    def test_empty_elements_and_absent_attributes_take_them(self):
        data = document(
            site("<flag/><open/><note/><width>3</width>"),
            site('<flag xsi:nil="true"/><open>1</open><width uom="cm">3</width>', "t", 'lanes="4"'),
        )
        graph = self.convert(data, "-s", self.model, "--strict")
        names = ("flag", "open", "note", "lanes", "version")
        self.assertEqual(graph.value(":s", ":flag___Site"), Literal("false", "xsd:boolean"))
        for subject, expected, unit in (":s", "false true none 2 1.0", "m"), (":t", "1 4 1.0", "cm"):
            self.assertEqual([v.text for n in names for v in graph.values(subject, f":{n}___Site")], expected.split())
            self.assertEqual(graph.value(f"{subject}/width~qualifier", "o2r:unit"), Literal(unit))
        self.assertEqual(self.validate(data, [self.model], status=0), [])

    def test_fixed_values_are_checked(self):
        data = document(
            site("<flag/><open>1</open>"),
            site("<open>false</open>", "element"),
            site("", "attribute", 'version="2.0"'),
            site('<width by="eye">3</width>', "detail"),
        )
        expected = dict.fromkeys(("element", "attribute", "detail"), "facet")
        self.assert_both_find(expected, data, [self.model], validate_only=["detail"])
        self.assertIn("defaultValue", (self.folder / "0-shapes.ttl").read_text())


def restricted(base, **facets):
    content = "".join(f'<{name} value="{value}"/>' for name, value in facets.items())
    return f'<restriction base="{base}">{content}</restriction>'


class AsXmllint(Checking):
    """Each kind of element has good and bad values, on which xmllint must agree with us."""

    KINDS = {
        "digits": (restricted("decimal", totalDigits=3, fractionDigits=1), ["012.50", "-999"], ["1234", "1.25"]),
        "hex": (restricted("hexBinary", length=2), ["0aFF"], ["0a"]),
        "base": (restricted("base64Binary", maxLength=2), ["YWI="], ["YWJj"]),
        "token": (restricted("token", enumeration="a b"), ["  a \t b "], ["ab"]),
        "name": (restricted("NCName"), [" a1 "], ["1a", "a:b"]),
        "moment": (
            restricted("dateTime", maxInclusive="2020-01-01T12:00:00Z"),
            ["2020-01-01T13:00:00+02:00"],
            ["2020-01-01T11:00:00-02:00", "2020-01-01T12:00:00.5Z"],
        ),
        "span": (restricted("duration", maxInclusive="PT1H"), ["PT60M"], ["PT3601S"]),
        "items": (restricted("t:Numbers", length=2), ["10  200"], ["10", "1 x"]),
        "either": ('<union memberTypes="int t:Word"/>', ["7", "abc"], ["7a"]),
        "narrow": (restricted("t:Word", pattern=".{2}"), ["ab"], ["a1", "abc"]),
    }
    TYPES = (
        '<simpleType name="Numbers"><list itemType="int"/></simpleType>'
        f'<simpleType name="Word">{restricted("string", pattern="[a-z]+")}</simpleType>'
    )
    ORDER = (
        '<element name="a" minOccurs="0"/><choice minOccurs="0" maxOccurs="unbounded"><element name="b"/>'
        '<element name="c"/></choice><element name="d" minOccurs="0"/><sequence minOccurs="0"><element name="e"/>'
        '<choice><element name="f"/><sequence><element name="g"/><element name="h"/></sequence></choice></sequence>'
    )

    def test_values_order_and_choices(self):
        content = self.ORDER + "".join(
            f'<element name="{name}" minOccurs="0"><simpleType>{kind[0]}</simpleType></element>'
            for name, kind in self.KINDS.items()
        )
        cases = {"<a/><c/><b/><c/><d/>": True, "<b/><a/>": False, "<d/><c/>": False}
        for names in "ef", "egh", "e", "f", "eg", "efgh":
            cases["".join(f"<{name}/>" for name in names)] = names in ("ef", "egh")
        for name, (_, good, bad) in self.KINDS.items():
            cases.update({f"<{name}>{text}</{name}>": text in good for text in good + bad})
        model = self.write("app.xsd", schema(self.TYPES + feature("Site", content)))
        findings = self.validate(document(*(site(text, f"s{i}") for i, text in enumerate(cases))), [model])
        faulty = {finding.object for finding in findings}
        self.assertEqual({text: f"s{i}" not in faulty for i, text in enumerate(cases)}, cases)

        plain = f'<element name="Site"><complexType><sequence>{content}</sequence></complexType></element>'
        plain = schema(self.TYPES + plain).replace("<import", "<!--").replace('gml.xsd"/>', "-->")
        files = [self.write(f"{i}.xml", f'<Site xmlns="{BASE}">{text}</Site>') for i, text in enumerate(cases)]
        command = ["xmllint", "--nonet", "--noout", "--schema", self.write("plain.xsd", plain), *files]
        verdicts = subprocess.run(command, capture_output=True, text=True).stderr
        self.assertEqual({text: f"{path} validates" in verdicts for text, path in zip(cases, files)}, cases)


class OtherLimits(Checking):
    def test_durations_and_types_of_geometries(self):
        content = (
            '<element name="span" type="duration" minOccurs="0"/>'
            '<element name="axis" type="gml:CurvePropertyType" minOccurs="0"/>'
        )
        data = document(
            site("<span>PT1.5S</span><axis><gml:LineString><gml:posList>0 0 1 1</gml:posList></gml:LineString></axis>"),
            site("<span>PT1.S</span>", "span"),
            site("<axis><gml:Point><gml:pos>0 0</gml:pos></gml:Point></axis>", "axis"),
        )
        findings = self.validate(data, [self.write("app.xsd", schema(feature("Site", content)))])
        self.assertEqual([(f.object, f.check) for f in findings], [("span", "datatype"), ("axis", "datatype")])

    def test_the_length_of_a_list_of_gml_counts_its_items(self):
        matrix = f'<element name="matrix"><simpleType>{restricted("gml:doubleList", length=2)}</simpleType></element>'
        model = self.write("app.xsd", schema(feature("Site", matrix)))
        data = document(site("<matrix>1.5\n 20</matrix>"), site("<matrix>10</matrix>", "short"))
        self.assert_both_find({"short": "facet"}, data, [model], validate_only=["short"])

    def test_two_definitions_of_one_type(self):
        texts = [schema(feature("Site", content)) for content in ("", "", '<element name="a"/>')]
        self.run_program("ontology", *(self.write(f"{i}.xsd", text).name for i, text in enumerate(texts)))
        self.assertEqual(len(self.warnings), 1, self.log)
        self.assertRegex(self.warnings[0], "2.xsd:3: .*SiteType is defined differently in 0.xsd")

    def test_an_import_of_an_ontology_that_is_not_given(self):
        start = "@prefix owl: <http://www.w3.org/2002/07/owl#> . "
        main = self.write("a.ttl", start + "<urn:x:a> owl:imports <urn:x:b>, <urn:x:c> . <urn:x:A> a owl:Class .")
        self.run_program("ontology", main, self.write("b.ttl", start + "<urn:x:b> a owl:Ontology ."))
        self.assertIn("the import of urn:x:c is not followed", self.log)
        self.assertNotIn("urn:x:b", self.log)


class IdsInPlainText(Checking):
    def test_one_note_counts_the_texts_that_name_a_part_without_a_node(self):
        ring = '<gml:LinearRing gml:id="{0}Ring"><gml:posList>7 51 8 51 8 52 7 51</gml:posList></gml:LinearRing>'
        polygon = f'<gml:Polygon gml:id="{{0}}"><gml:exterior>{ring}</gml:exterior></gml:Polygon>'
        members = "".join(f"<gml:surfaceMember>{polygon.format(name)}</gml:surfaceMember>" for name in ("wall", "roof"))
        data = document(
            site(
                '<target> #wall </target><target uri="#wall"><coordinates ring="#wallRing">0 1</coordinates></target>'
            ),
            site('<target>#roof</target><target>#all</target><colour>#fff</colour><top xlink:href="#roof"/>', "other"),
            site(
                f'<shape><gml:MultiSurface gml:id="all" srsName="CRS84">{members}</gml:MultiSurface></shape>', "house"
            ),
        )
        self.convert(data, "--strict")
        self.assertIn('test.xml:3: note: texts such as "#wall" (3 in all) name parts of geometries', self.log)
        graph = self.convert(data, "--geometry", "both")
        self.assertIn('"wallRing"', graph.value(":all", "geo:asGML").text)
        self.assertNotIn("parts of geometries", self.log)
