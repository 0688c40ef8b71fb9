"""How a transfer must be written: its header, the order of its elements, and the spelling of its values."""
from support.interlis import DECLARATION, Interlis, coords, model, topic, transfer23, transfer24


def member(name, tid, content=""):
    return f'<M.T.{name} TID="{tid}">{content}</M.T.{name}>'


def values(**texts):
    return "".join(f"<{name}>{text}</{name}>" for name, text in texts.items())


def refer(*roles):
    return "".join(f'<{role} REF="b1"/>' for role in roles)


class Encoding(Interlis):
    def assert_messages(self, text, cases, *others):
        """Each case is an object and the message that it gets, or None."""
        self.write("m.ili", text)
        findings = self.validate(transfer23(*(each for each, _ in cases), *others), ())
        expected = [(line, message) for line, (_, message) in enumerate(cases, 2) if message]
        self.assertEqual([(each.line, each.message) for each in findings], expected)

    def test_the_header(self):
        self.write("m.ili", topic("", version="2.3"))
        good = transfer23()
        header = good[good.index("<HEADER") : good.index("<DATA")]
        named = good[good.index("<MODEL ") : good.index("</MODELS>")]
        cases = (
            ("no header", good.replace(header, "")),
            ("a second header", good.replace(header, header * 2)),
            ('VERSION="2.3"', good.replace('VERSION="2.3"', "")),
            ("lacks its SENDER", good.replace('SENDER="us"', "")),
            ("names no model", good.replace(named, "")),
            ("MODEL lacks its VERSION", good.replace('VERSION="1"', "")),
            ("MODEL lacks its URI", good.replace(" URI=", " URL=")),
            ("does not name its model M", good.replace('NAME="M"', 'NAME="Other"')),
            ("may not hold NOTE", good.replace("<MODELS>", "<NOTE/><MODELS>")),
            ("no data section", good[: good.index("<DATA")] + "</TRANSFER>"),
            ("may not have the XML attribute STATE", good.replace("BID=", 'STATE="1" BID=')),
            ("must be in the namespace", good.replace("INTERLIS2.3", "INTERLIS2.2")),
            ("start with <?xml", good.replace(DECLARATION, "")),
            ("must be in UTF-8", good.replace("UTF-8", "ISO-8859-1")),
        )
        fine = ("\ufeff" + good, good.replace(' encoding="UTF-8"', ""), good.replace("UTF-8", "utf-8"))
        files = [self.write(f"{i}.xtf", text).name for i, text in enumerate((*(text for _, text in cases), *fine))]
        findings = self.validate(self.folder / files[0], (), *files[1:])
        self.assertEqual(len(findings), len(cases), findings)
        for finding, (cause, _) in zip(findings, cases):
            self.assertIn(cause, finding.message)

    def test_the_order_of_elements(self):
        text = topic(
            "STRUCTURE S = q: TEXT; p: TEXT; END S; CLASS A = z: TEXT; y: TEXT; list: BAG OF S; END A;"
            "CLASS A2 EXTENDS A = x: TEXT; z (EXTENDED): TEXT*3; END A2; CLASS B = END B;"
            "ASSOCIATION = second -- {0..1} B; a -- A; END; ASSOCIATION = first -- {0..1} B; a2 -- A; END;"
            "ASSOCIATION = Third -- {0..1} B; a3 -- A; END;"
            "ASSOCIATION Pair = right -- B; left -- B; note: TEXT; END Pair;",
            version="2.3",
        )
        structure = "<M.T.S>{}</M.T.S>".format
        cases = (
            (member("A2", 1, values(z=1, y=1) + refer("first", "second", "Third") + values(x=1)), None),
            (member("A", 2, values(list=structure(values(q=1, p=1)) * 2) + refer("Third", "first")), None),
            (member("A", 3, values(y=1, z=1)), "z must come before y"),
            (member("A", 4, refer("first") + values(y=1)), "y must come before first"),
            (member("A", 5, refer("second", "first")), "first must come before second"),
            (member("A2", 6, values(x=1) + refer("first")), "first must come before x"),
            (member("A2", 7, values(x=1, z=1)), "z must come before x"),
            (member("A", 8, values(list=structure(values(p=1, q=1)))), "q must come before p"),
            (member("A", 9, values(list=structure("")) * 2), "list must have all its values in one element"),
            (f"<M.T.Pair>{refer('right') + values(note=1) + refer('left')}</M.T.Pair>", "left must come before note"),
        )
        self.assert_messages(text, cases, member("B", "b1"))

    def test_the_spelling_of_values(self):
        text = topic(
            "STRUCTURE S = END S;"
            "CLASS A = n: -9..9; d: 0.0..9.9; kind: (a, b); flag: BOOLEAN; id: OID TEXT*9; bytes: BLACKBOX BINARY;"
            "markup: BLACKBOX XML; s: S; END A; CLASS B = END B;"
            "ASSOCIATION R = b -- {0..1} B; a -- A; note: TEXT; END R;",
            version="2.3",
        )
        boxes = values(bytes="<BINBLBOX>AA==</BINBLBOX>", markup="<XMLBLBOX><i/></XMLBLBOX>")
        zero = "has a leading zero, which INTERLIS 2.3 does not allow"
        cases = (
            (member("A", 1, values(n=0, d=0.5, kind="a") + '<id OID="x"/>' + boxes + '<b REF="b1"><M.T.R/></b>'), None),
            (member("A", 2, values(n="-04")), f"n {zero}"),
            (member("A", 3, values(d="00.5")), f"d {zero}"),
            (member("A", 9, values(d=".5")), "d needs a digit on each side of its point"),
            (member("A", 10, '<n unit="m">1</n>'), "n may not have the XML attribute unit"),
            (member("A", 11, '<b REF="b1">x</b>'), "b holds text beside its reference"),
            (member("A", 12, "<s><S/></s>"), "S is no full name of a class or structure, such as Model.Topic.Class"),
            (member("A", 4, values(kind=" a")), "kind has white space round its value"),
            (member("A", 5, values(flag="true ")), "flag has white space round its value"),
            (member("A", 6, values(id="x")), "id must have its value in the XML attribute OID"),
            (member("A", 7, values(bytes="AA==")), "bytes must have its content in an element BINBLBOX"),
            (member("A", 8, values(markup="<i/>")), "markup must have its content in an element XMLBLBOX"),
        )
        self.assert_messages(text, cases, member("B", "b1"))

    def test_an_embedded_link_holds_only_its_association(self):
        text = topic("STRUCTURE S = END S; CLASS B = END B; ASSOCIATION R = b -- {0..1} B; a -- B; END R;")
        self.write("m.ili", text)
        findings = self.validate(transfer24('<B ili:tid="1"><b ili:ref="1"><S/></b></B>'), ())
        self.assertIn("b holds a S, and may only hold a link of R", [each.message for each in findings])

    def test_what_is_passed_over_is_named(self):
        body = "TOPIC Codes = CLASS Code = END Code; END Codes; TOPIC T = DEPENDS ON Codes;"
        body += "CLASS A = path: ATTRIBUTE RESTRICTION (TEXT); code: REFERENCE TO (EXTERNAL) M.Codes.Code; END A;"
        body += "ASSOCIATION Row = c -- A; d (ORDERED) -- A; END Row; END T;"
        self.write("m.ili", model(body, version="2.3"))
        data = transfer23(
            member("A", "b1", values(path="M.T.A.path") + '<code REF="c"/>'), f"<M.T.Row>{refer('c', 'd')}</M.T.Row>"
        ).replace("<DATASECTION>", '<DATASECTION><M.Codes BID="codes"><M.Codes.Code TID="c"/></M.Codes>')
        self.assertEqual(self.validate(data, (), status=0), [])
        self.assertIn("not fully checked (names of attributes, orders of links)", self.log)
        self.assertIn("note: code leads into another basket without the BID", self.log)
        data = data.replace('REF="c"', 'REF="c" BID="codes"').replace("<d ", '<d ORDER_POS="1" ')
        self.assertEqual(self.validate(data, (), status=0), [])
        self.assertIn("not fully checked (names of attributes)", self.log)
        self.assertNotIn("BID", self.log)

    def test_ranges_that_do_not_fit_the_crs_get_one_note(self):
        point = "DOMAIN\n!!@CRS=EPSG:2056\nP = COORD 480000 .. 850000, 70000 .. 310000;"
        self.write("m.ili", topic("CLASS A = p: P; END A;", point, version="2.3"))
        data = transfer23(*(member("A", i, values(p=coords("600000 200000"))) for i in range(2)))
        self.assertEqual(self.validate(data, (), "--strict", status=0), [])
        self.assertEqual(self.log.count("far outside the area"), 1)
