"""What a GML file says of itself as a whole: that it is incomplete, of an unknown kind, or follows a state's list."""
import re

from support.case import BASE, EXAMPLE_SCHEMA, okstra
from support.checking import Checking
from support.xsd import feature, schema

LISTS = "http://okstraowl.org/def/fachbedeutungen/"
ERROR = (
    '<ows:ExceptionReport xmlns:ows="http://www.opengis.net/ows/1.1"><ows:Exception>'
    "<ows:ExceptionText>the database\n went away</ows:ExceptionText></ows:Exception></ows:ExceptionReport>"
)


def answer(attributes, content, version="/2.0"):
    return (
        f'<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs{version}" xmlns="{BASE}" {attributes} '
        f'xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink">{content}'
        "</wfs:FeatureCollection>"
    )


def members(*ids):
    return "".join(f'<wfs:member><Site gml:id="{name}"/></wfs:member>' for name in ids)


def nested(attributes, *ids):
    return f"<wfs:member><wfs:FeatureCollection {attributes}>{members(*ids)}</wfs:FeatureCollection></wfs:member>"


class Answers(Checking):
    ADDED = (
        "<wfs:additionalObjects>"
        f"<wfs:SimpleFeatureCollection>{members('x')}</wfs:SimpleFeatureCollection></wfs:additionalObjects>"
    )
    TWO = '<gml:featureMembers><Site gml:id="a"/><Site gml:id="b"/></gml:featureMembers>'

    def test_an_incomplete_answer_gets_one_warning_with_its_cause(self):
        cases = {
            "matched": (answer('numberMatched="5000" numberReturned="1" next="x:y"', members("a")), "1 of 5000"),
            "hits": (answer('numberMatched="7" numberReturned="0"', ""), "0 of 7"),
            "cut": (answer('numberMatched="unknown" numberReturned="2"', members("a") + self.ADDED), "1 of 2"),
            "next": (answer('numberMatched="unknown" next="x:y"', members("a")), "a next page"),
            "previous": (answer('numberReturned="1" previous="x:y"', members("a")), "a previous page"),
            "old": (answer('numberOfFeatures="3"', self.TWO, ""), "2 of 3"),
            "inner": (answer("", nested('numberMatched="1"', "a") + nested('numberMatched="4"', "b")), "1 of 4"),
            "truncated": (
                answer("", f"{members('a')}<wfs:truncatedResponse>{ERROR}</wfs:truncatedResponse>"),
                "the database went away",
            ),
            "atom": (answer("", '<link xmlns="http://www.w3.org/2005/Atom" rel="next"/>'), "a next page"),
            "nas": (
                '<AX_Bestandsdatenauszug xmlns="http://www.adv-online.de/namespaces/adv/gid/6.0"><erlaeuterung>zu viel'
                "</erlaeuterung><erfolgreich>false</erfolgreich></AX_Bestandsdatenauszug>",
                "zu viel",
            ),
            "member": (answer("", f"{members('a')}<wfs:member>{ERROR}</wfs:member>"), "the database went away"),
            "appended": (answer("", self.TWO + ERROR, ""), "the database went away"),
        }
        for name, (text, cause) in cases.items():
            with self.subTest(name):
                self.run_program("convert", self.write("wfs.xml", text))
                self.assertEqual(len(self.warnings), 1, self.log)
                self.assertRegex(self.warnings[0], f"wfs.xml:1: .*incomplete.*{cause}")

    def test_complete_answers_get_none(self):
        answers = (
            answer('numberMatched="2" numberReturned="2" next="x:y"', members("a", "b") + self.ADDED),
            answer('numberMatched="2"', members("a") + '<wfs:member xlink:href="#a"/>'),
            answer('numberMatched="unknown" numberReturned="0"', members("a")),
            answer('numberMatched="3"', nested('numberMatched="2"', "a", "b") + nested('numberMatched="1"', "c")),
            answer('numberOfFeatures="2"', self.TWO, ""),
            answer('numberMatched="0" numberReturned="0"', ""),
        )
        self.run_program("convert", *(self.write(f"{i}.xml", text) for i, text in enumerate(answers)))
        self.assertEqual(self.warnings, [])

    def page(self, ids, total, after=None, before=None):
        links = {"next": after, "previous": before}
        attributes = "".join(f' {k}="x:y?a=b&amp;STARTINDEX={v}"' for k, v in links.items() if v is not None)
        text = answer(f'numberMatched="{total}"{attributes}', members(*ids))
        return self.write(f"{ids}-{total}-{after}.xml", text).name

    def test_pages_that_are_given_together(self):
        known = self.page("ab", 5, 2), self.page("cd", 5, 4, 0), self.page("e", 5, 6, 2)
        unknown = self.page("ab", "unknown", 2), self.page("cd", "unknown", 4, 0), self.page("e", "unknown", None, 2)
        unlinked = self.page("ab", 4), self.page("cd", 4)
        for flags in ("-j", "1"), ("-j", "2"):
            self.run_program("convert", *reversed(known), *unknown, *unlinked, "--strict", *flags)
        copy = self.write("copy.xml", (self.folder / unlinked[0]).read_text())
        overlapping = self.page("ab", 4, 2), self.page("bc", 4, 3, 0)
        other_type = self.write("other.xml", (self.folder / unlinked[1]).read_text().replace("Site", "Road"))
        for files in known[::2], unknown[::2], unknown[1:], (unlinked[0], copy), overlapping, (unlinked[0], other_type):
            self.run_program("convert", *files)
            self.assertEqual(self.log.count("answer is incomplete"), 2, files)
        model = self.write("app.xsd", schema(feature("Site")))
        self.run_program("validate", *known, "-s", model, "--shared-ids", "--strict")
        self.assertIn(": valid", self.log)
        self.run_program("validate", *known[1:], "-s", model)
        self.assertRegex(self.log, "not fully checked.*incomplete answers")

    def test_validate_does_not_call_a_part_valid(self):
        model = [self.write("app.xsd", schema(feature("Site")))]
        self.validate(answer('numberMatched="1"', members("a")), model, status=0)
        self.assertIn(": valid", self.log)
        self.validate(answer('numberMatched="2"', members("a")), model, status=0)
        self.assertRegex(self.log, "not fully checked.*incomplete answers")


class UnknownXml(Checking):
    PLAN = '<Plan xmlns="http://example.org/plan"><Line><Start>5700000 500000</Start></Line></Plan>'

    def test_it_is_converted_with_a_warning(self):
        graph = self.convert(self.PLAN)
        self.assertIn("5700000 500000", graph.text)
        self.assertRegex(self.warnings[0], "test.xml:1: .*<Plan> is not a supported format.*no geometry")
        self.validate(self.PLAN, [], status=0)
        self.assertRegex(self.log, "not fully checked.*unknown formats")

    def test_what_only_looks_like_gml(self):
        self.convert('<WFS_Capabilities xmlns="http://www.opengis.net/wfs/2.0"><FeatureTypeList/></WFS_Capabilities>')
        self.assertIn("<WFS_Capabilities> is not a supported format", self.warnings[0])
        site = "<wfs:member><Site><at><gml:Point><gml:pos>1 2</gml:pos></gml:Point></at></Site></wfs:member>"
        self.convert(answer("", site).replace("http://www.opengis.net/gml", "https://www.opengis.net/gml"))
        self.assertRegex(self.warnings[0], "https://www.opengis.net/gml/3.2 is not GML's.*no geometry")

    def test_each_file_is_judged_by_itself(self):
        gml = '<Site xmlns:g="http://www.opengis.net/gml"><in><Part g:id="p"/></in></Site>'
        deletion = '<AX_Auftrag xmlns="http://www.adv-online.de/namespaces/adv/gid/6.0"/>'
        files = [self.write(f"{i}.xml", text) for i, text in enumerate((gml, deletion, "<roads/>"))]
        self.run_program("convert", *files, "--shared-ids")
        self.assertEqual([re.search(r"<(\w+)>", line)[1] for line in self.warnings], ["roads"])


def following(name, *objects):
    header = (
        "<gml:metaDataProperty><OKSTRAMetaDaten><schema_identifiers>OKSTRA 2.018</schema_identifiers>"
        f"<schema_identifiers>Fachbedeutungen {name}</schema_identifiers></OKSTRAMetaDaten></gml:metaDataProperty>"
    )
    return okstra(*objects, header=header)


def coded(name, holder="fachliche_Bedeutung", code="01"):
    return f'<P gml:id="{name}"><{holder}>{code}</{holder}></P>'


class NamedLists(Checking):
    NAMES = ("Baden-Württemberg-20", "Niedersachsen-10", "Sachsen-10", "Sachsen-Anhalt-26", "Sachsen-Anhalt-27")

    def setUp(self):
        super().setUp()
        for name in self.NAMES:
            self.write(f"lists/fb-{name}.csv", f"Fachbedeutung;Bezeichnung\n#01;{name}\n#{name[-2:]};Zaun\n")

    def concepts(self, *arguments):
        graph = self.graph("convert", *arguments, "--base", BASE)
        return {s: o.removeprefix(LISTS + "fb-") for s, p, o in graph.triples if p == "dcterms:subject"}

    def test_each_file_follows_its_own_header(self):
        holders = ("fachliche_Bedeutung", "Textbedeutung", "Symbolbedeutung", "Dreiecksbedeutung")
        files = (
            self.write("a.xml", following("Sachsen-Anhalt 2.7", *(coded(name, name) for name in holders))),
            self.write("b.xml", following("Sachsen 1.0", coded("b"))),
            self.write("c.xml", following("Niedersachsen 1.0", coded("c")).replace("Daten>", 'Daten gml:id="h">', 1)),
        )
        expected = {":b": "Sachsen-10#01", ":c": "Niedersachsen-10#01"}
        expected.update({f":{name}": "Sachsen-Anhalt-27#01" for name in holders})
        self.assertEqual(self.concepts(*files, "-s", "lists", "--shared-ids", "--strict"), expected)
        migrated = self.concepts(*files, "-s", "lists", "--shared-ids", "--target-schema", EXAMPLE_SCHEMA)
        self.assertEqual(migrated, expected)
        self.run_program("schema", "add", "lists")
        self.assertEqual(self.concepts(*files, "--shared-ids", "--strict"), expected)

    def test_the_header_of_a_cte_file(self):
        text = (
            "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('OKSTRA 2.018','Fachbedeutungen Sachsen-Anhalt 2.6'));\nENDSEC;\n"
            "DATA;\n#1=P('01');\nENDSEC;\nEND-ISO-10303-21;\n"
        )
        content = feature("P", '<element name="fachliche_Bedeutung" type="string"/>')
        model = self.write("p.xsd", schema(content, "http://www.okstra.de/okstra/2.018.2"))
        concepts = self.concepts(self.write("a.cte", text), "-s", "lists", "-s", model)
        self.assertEqual(list(concepts.values()), ["Sachsen-Anhalt-26#01"])

    def test_a_list_that_is_not_at_hand(self):
        for name, code, expected, warning in (
            ("Sachsen-Anhalt 3.5", "01", {":p": "Sachsen-Anhalt-27#01"}, "nearest list .* fb-Sachsen-Anhalt-27"),
            ("Bayern 2.0", "01", {}, "Bayern 2.0.*none of the lists"),
            ("1.6", "01", {}, "1.6.*none of the lists"),
            ("Baden-Wuerttemberg 2.0", "27", {}, 'Württemberg-20 has no "27"'),
        ):
            with self.subTest(name):
                data = self.write("a.xml", following(name, coded("p", code=code)))
                self.assertEqual(self.concepts(data, "-s", "lists"), expected)
                self.assertEqual(len(self.warnings), 1, self.log)
                self.assertRegex(self.warnings[0], warning)

    def test_validate_checks_the_codes_and_the_profile(self):
        content = feature("P", '<element name="fachliche_Bedeutung" type="string"/>')
        model = [self.write("p.xsd", schema(content, "http://www.okstra.de/okstra/2.018.2")), "lists"]
        profile = self.write(
            "profil.xml",
            '<profile><profil name="P" modellversion="2.018"><fbliste name="Sachsen 1.0"/></profil></profile>',
        )
        data = following("Sachsen 1.0", coded("good"), coded("bad", code="27"))
        self.assertEqual(
            [(f.object, f.check) for f in self.validate(data, model, "--profile", profile)], [("bad", "key")]
        )
        findings = self.validate(following("Bayern 2.0", coded("p")), model, "--profile", profile)
        self.assertEqual([(f.object, f.check) for f in findings], [("p", "profile")])
        self.assertIn('not checked: the codes of "Fachbedeutungen Bayern 2.0"', self.log)
