"""What INTERLIS demands of values, ids, baskets and links, and which object a reference leads to."""
import gzip

from support.case import BASE
from support.graph import Graph, Literal
from support.interlis import Interlis, model, topic, transfer23, transfer24

UUID = "7b1e0c52-3a44-4d0e-9f6a-aa10bb20cc3"


def element(name, tid, content=""):
    return f'<{name} ili:tid="{tid}">{content}</{name}>'


def refer(**targets):
    return "".join(f'<{role} ili:ref="{target}"/>' for role, target in targets.items())


def link(name, **targets):
    return f"<{name}>{refer(**targets)}</{name}>"


class Rules(Interlis):
    def faults(self, text, data):
        """Each finding as its object and its check."""
        self.write("m.ili", text)
        return sorted((each.object, each.check) for each in self.validate(data, ()))


class Values(Rules):
    MODEL = topic(
        "STRUCTURE Span = h: 0..99; m: 0..59; END Span;"
        'DOMAIN Lap = FORMAT BASED ON Span (h "." m/2); Colour = (red (dark), blue); Any = ALL OF Colour;'
        "More EXTENDS Colour = (blue (light), green);"
        "CLASS A = t: TEXT*3; m: MTEXT; name: NAME; uri: URI; flag: BOOLEAN; day: DATE; time: TIMEOFDAY;"
        'lap: FORMAT Lap "1.30" .. "10.15"; leaf: Colour; any: Any; more: More; i: -10..10; d: -9.9..9.9;'
        "uuid: INTERLIS.UUIDOID; class: CLASS RESTRICTION (A); path: ATTRIBUTE; END A; CLASS B = END B;"
    )
    GOOD = (
        "t=a b; m=a&#10;b; name=Road_1; uri=mailto:a%20b; flag=true; day=1582-10-15; time=7:5:0.000; time=07:05:00;"
        "lap=9.59; leaf=red.dark; leaf=blue; any=red; more=green; i=10.4; i=-10.5; d=9.94; d=-9.95; d=0.994e1;"
        f"uuid={UUID}A; class=M.T.A; path=M.T.A.lap"
    )
    SHAPES_TOO = {
        "datatype": "t=a&#9;b; name=1st; uri=a@b; uri=http://a b",
        "facet": "day=3000-01-01; i=10.5; i=-10.51; d=9.95",
        "key": "leaf=red; leaf=green; more=blue",
        "id": "uuid=1234",
    }
    VALIDATE_ONLY = {
        "datatype": "name=TOPIC; flag=0; m=<b>x</b>; class=M.T.B; class=M.T.None; path=M.T.A.none; uri=a:%2",
        "facet": "day=2020-1-05; day=2020-01-05Z; time=7:05:00; time=07:05:00.0001; lap=1.29; lap=10.16; lap=2.60;"
        "lap=2.5",
    }

    def test_each_form_of_value(self):
        objects, expected, unshaped = [], {}, []
        for group in ({None: self.GOOD}, self.SHAPES_TOO, self.VALIDATE_ONLY):
            for check, cases in group.items():
                for case in cases.replace("&#10;", "\n").replace("&#9;", "\t").split(";"):
                    name, value = case.lstrip().split("=")
                    tid = f"{name}{len(objects)}"
                    objects.append(element("A", tid, f"<{name}>{value}</{name}>"))
                    expected |= {tid: check} if check else {}
                    unshaped += [tid] if group is self.VALIDATE_ONLY else []
        schemas = [self.write("m.ili", self.MODEL)]
        options = ((), ("--types", "boxed"))
        self.assert_both_find(expected, transfer24(*objects), schemas, options=options, validate_only=unshaped)

    def test_a_combining_mark_has_no_length(self):
        data = transfer24(element("A", "1", "<t>a\u0308bc</t>"), element("A", "2", "<t>a\u0308bcd</t>"))
        self.assertEqual(self.faults(self.MODEL, data), [("2", "facet")])

    def test_convert_rounds_only_what_would_not_fit(self):
        cases = {"d 1.25": "1.25", "d 9.94": "9.9", "d 9.96": "9.96", "i -10.5": "-10", "i 9.5": "10", "i -0.4": "0"}
        values = ["<{0}>{1}</{0}>".format(*case.split()) for case in cases]
        graph = self.converted(self.MODEL, transfer24(*(element("A", i, each) for i, each in enumerate(values))))
        for i, (case, value) in enumerate(cases.items()):
            self.assertEqual(graph.value(f":{i}", f"M#{case[0]}___A").text, value)
        self.assertEqual(graph.value(":1/d~qualifier", "o2r:spelling"), Literal("9.94"))


class Ids(Rules):
    BODY = (
        "DOMAIN Key = OID TEXT*4;"
        "CLASS Plain = END Plain; CLASS U = OID AS INTERLIS.UUIDOID; END U; CLASS Sub EXTENDS U = END Sub;"
        "CLASS S = OID AS INTERLIS.STANDARDOID; END S; CLASS N = OID AS INTERLIS.I32OID; END N;"
        "CLASS K = OID AS Key; END K;"
        "ASSOCIATION Bare = a -- Plain; b -- Plain; END Bare; ASSOCIATION Own (OID) = c -- Plain; d -- Plain; END Own;"
    )

    def test_domains_and_uniqueness(self):
        good = {"x:1": "Plain", "p": "Plain", f"{UUID}a": "U", "ch00000000000001": "S", "0": "N", "1k": "K"}
        bad = {"-p": "Plain", "b": "Plain", "u": "Sub", f"{UUID}A": "U", "ch1": "S", "-1": "N", "long1": "K"}
        data = transfer24(
            *(element(name, tid) for tid, name in (good | bad).items()),
            "<Plain/>",
            element("Bare", "extra", refer(a="p", b="p")),
            link("Own", c="p", d="p"),
            '</T><T ili:bid="b"></T><T ili:bid="p"></T><T>',
        )
        faulty = [*bad, "~1", "extra", "~link~c~p~d~p", "~basket/b", "~basket/p", "~basket/~2"]
        self.assertEqual(self.faults(topic(self.BODY), data), sorted((each, "id") for each in faulty))

    def test_a_text_oid_of_23_starts_with_no_digit(self):
        text = topic("BASKET OID AS INTERLIS.UUIDOID;" + self.BODY, version="2.3")
        data = transfer23('<M.T.K TID="1k"/><M.T.K TID="k1"/>')
        self.assertEqual(self.faults(text, data), [("1k", "id"), ("~basket/b", "id")])


class Baskets(Rules):
    MODEL = model(
        "DOMAIN P (GENERIC) = COORD NUMERIC, NUMERIC; Near EXTENDS P = COORD 0..9, 0..9;"
        "Far EXTENDS P = COORD 0..99, 0..99; CONTEXT c = P = Near OR Far;"
        "TOPIC T = STRUCTURE S = END S; CLASS Big EXTENDS S = END Big; CLASS A = s: S; END A; END T;"
        "TOPIC Other = STRUCTURE Alien EXTENDS M.T.S = END Alien; CLASS B = END B; END Other;"
        "TOPIC Idea (ABSTRACT) = END Idea; TOPIC Placed = DEFERRED GENERICS P; END Placed;"
    )

    def test_topics_kinds_domains_and_structures(self):
        baskets = {
            "unknown": "Nowhere",
            "abstract": "Idea",
            "kind": 'T ili:kind="PART"',
            "stateless": 'T ili:kind="INITIAL"',
            "undecided": "Placed",
            "unlisted": 'Placed ili:domains="M.P=M.P"',
            "good": 'Placed ili:domains="M.P=M.Far"',
        }
        data = transfer24(
            element("A", "alien", "<s><Alien/></s>"),
            element("A", "class", "<s><Big/></s>"),
            element("A", "space", '<x:s xmlns:x="urn:x"><S/></x:s>'),
            '<ili:delete ili:tid="gone"/></T>',
            *(f'<{tag} ili:bid="{name}"/>' for name, tag in baskets.items()),
            '<T ili:bid="last">',
        )
        expected = [(f"~basket/{name}", "basket") for name in baskets if name != "good"]
        expected += [("alien", "class"), ("class", "class"), ("space", "property"), ("gone", "basket")]
        self.assertEqual(self.faults(self.MODEL, data), sorted(expected))

    def test_a_misplaced_object_is_a_warning(self):
        self.write("m.ili", self.MODEL)
        self.assertEqual(self.validate(transfer24(element("B", "1"), "<S/>"), (), status=0), [])
        self.assertRegex(self.log, "(?s)M.T, which has no class B.*S is a structure.*not fully checked")


class Links(Rules):
    def test_cardinalities_and_targets_reach_validate_and_the_shapes(self):
        schema = self.write(
            "m.ili",
            topic(
                "CLASS Road = END Road; CLASS Sign = END Sign; CLASS Lit EXTENDS Sign = END Lit;"
                "CLASS Town = END Town; CLASS Path = END Path;"
                "CLASS Note = on: REFERENCE TO Sign RESTRICTION (Lit); END Note;"
                "ASSOCIATION Signs = road -- {0..1} Road; sign -- {1..2} Sign; END Signs;"
                "ASSOCIATION Ways = town -- Town; way -- {1..2} Road OR Path; END Ways;"
            ),
        )
        signs = {"fine": "Sign Lit", "many": "Sign Lit Sign"}
        ways = {"served": "fine p", "crowded": "fine many p", "odd": "fine0"}
        data = transfer24(
            *(
                element(name, f"{road}{i}", refer(road=road))
                for road, names in signs.items()
                for i, name in enumerate(names.split())
            ),
            *(element("Road", name) for name in ("fine", "many", "bare")),
            *(element("Town", name) for name in (*ways, "remote")),
            *(link("Ways", town=town, way=way) for town, names in ways.items() for way in names.split()),
            element("Path", "p"),
            element("Note", "right", refer(on="fine1")),
            element("Note", "wrong", refer(on="fine0")),
        )
        expected = dict.fromkeys(("many", "bare", "crowded", "remote"), "cardinality")
        expected |= dict.fromkeys(("wrong", "~link~town~odd~way~fine0"), "target")
        self.assert_both_find(expected, data, [schema], options=((), ("--properties", "global")))

    def test_extended_repeated_ordered_and_ternary_links(self):
        text = topic(
            "CLASS A = END A; CLASS B = END B; CLASS A2 EXTENDS A = END A2; CLASS B2 EXTENDS B = END B2;"
            "ASSOCIATION Base = a -- {0..1} A; b -- B; END Base;"
            "ASSOCIATION Narrow EXTENDS Base = a (EXTENDED, HIDING) -- A2; b (EXTENDED) -- {0..1} B2; END Narrow;"
            "ASSOCIATION Row = c -- A; d (ORDERED) -- B; END Row;"
            "ASSOCIATION Three = x -- A; y -- A; z -- {0..1} B; END Three;"
            "ASSOCIATION In = whole -<#> A; part -- B; END In;"
            "ASSOCIATION On = base -<#> A; top -- B; n: MANDATORY 0..9; END On;"
        )
        row = '<Row><c ili:ref="a"/><d ili:ref="{}" ili:order_pos="{}"/></Row>'
        data = transfer24(
            element("A", "a"),
            element("A", "reversed", refer(b="b1")),
            element("A2", "narrow"),
            element("B2", "b1", refer(a="narrow")),
            element("B2", "b2", refer(a="narrow")),
            element("B", "hidden", refer(a="narrow")),
            element("B", "shared", '<base ili:ref="narrow"><On><n>1</n></On></base>' + refer(whole="a")),
            element("B", "numberless", refer(base="a")),
            element("B", "unnamed", "<a/>" + "<whole>a</whole>"),
            *(row.format(*each) for each in (("b1", 1), ("b1", 2), ("b2", 1), ("shared", 0))),
            *(link("Three", x="a", y=y, z=z) for y, z in (("a", "b1"), ("narrow", "b2"), ("a", "b2"))),
            link("In", whole="a", part="b1"),
        )
        expected = {
            "cardinality": "narrow shared numberless ~link~c~a~d~b2 ~link~x~a~y~a~z~b2",
            "property": "reversed",
            "target": "hidden",
            "reference": "unnamed",
            "id": "~1",
            "datatype": "~link~c~a~d~shared",
            "class": "~link~part~b1~whole~a",
        }
        pairs = sorted((name, check) for check, names in expected.items() for name in names.split())
        self.assertEqual(self.faults(text, data), pairs)

    def test_other_baskets(self):
        text = model(
            "CLASS Item (ABSTRACT) = END Item; STRUCTURE To = item: REFERENCE TO (EXTERNAL) Item; END To;"
            "TOPIC Codes = CLASS Code EXTENDS Item = END Code; END Codes;"
            "TOPIC Stray = CLASS Odd EXTENDS Item = END Odd; END Stray;"
            "TOPIC T = DEPENDS ON Codes; CLASS A = near: REFERENCE TO A; to: To; END A;"
            "ASSOCIATION Uses = code (EXTERNAL) -- M.Codes.Code; user -- {1..*} A; END Uses; END T;"
        )
        codes = element("Code", "used") + element("Code", "idle")
        data = transfer24(
            element("A", "1", f"<to><To>{refer(item='used')}</To></to>") + link("Uses", code="used", user="1"),
            element("A", "2", f"<to><To>{refer(item='odd')}</To></to>"),
            element("A", "3", f"<to><To>{refer(item='elsewhere')}</To></to>"),
            f'</T><Codes ili:bid="c">{codes}</Codes><Stray ili:bid="s">{element("Odd", "odd")}</Stray>',
            '<T ili:bid="t">' + element("A", "4", refer(near="1")),
        )
        self.assertEqual(self.faults(text, data), [("2/to", "reference"), ("4", "reference"), ("idle", "cardinality")])
        self.assertIn("whether the targets of item exist", self.log)
        self.assertEqual(self.validate(transfer24(codes, basket='Codes ili:bid="c"'), (), status=0), [])
        self.assertIn("the least number of user in Uses", self.log)


class References(Interlis):
    def test_a_uuid_is_found_in_either_case_and_objects_keep_their_iris(self):
        self.write("m.ili", topic("OID AS INTERLIS.UUIDOID; CLASS A = to: BAG OF REFERENCE TO A; END A;"))
        early, source, small, large, mixed = f"{UUID}0".upper(), f"{UUID}1", f"{UUID}2", f"{UUID}3".upper(), f"{UUID}A"
        targets = (early, small, large, mixed)
        data = transfer24(
            element("A", early),
            element("A", source, "".join(refer(to=each.swapcase()) for each in targets)),
            f"<!-- {element('A', small.upper())} {'padding ' * 20000} -->",
            *(element("A", each) for each in targets[1:]),
        ).encode()
        self.write("packed.xtf.gz", gzip.compress(data))
        wide = data.decode().replace("UTF-8", "UTF-16").encode("utf-16")
        for path, given in (("packed.xtf.gz", None), ("-", data), ("-", wide)):
            output = self.run_program("convert", path, "-s", "m.ili", "--base", BASE, "--strict", input=given)
            graph = Graph.parse(output, "turtle", BASE)
            found = {o for s, p, o in graph.triples if s == f":{source}" and "to___A" in p}
            self.assertEqual(found, {f":{each}" for each in targets})
        self.assertEqual(self.validate(self.folder / "packed.xtf.gz", (), "--strict", status=0), [])

    def test_a_reference_out_of_the_transfer_avoids_a_namesake(self):
        text = topic("CLASS Code = END Code; CLASS A = to: REFERENCE TO (EXTERNAL) Code; END A;", version="2.3")
        cases = {
            'REF="early" BID="codes"': ":~basket/codes/early",
            'REF="late" BID="codes"': ":~basket/codes/late",
            'REF="late" BID="next"': ":late",
            'REF="late"': ":late",
            'REF="absent" BID="codes"': ":absent",
            'REF="0"': ":~external/0",
            'REF="other"': ":~external/other",
        }
        data = transfer23(
            '<M.T.Code TID="early"/>',
            *(f'<M.T.A TID="{i}"><to {case}/></M.T.A>' for i, case in enumerate(cases)),
            '</M.T><M.T BID="next"><M.T.Code TID="late"/><M.T.A TID="other"/>',
        )
        graph = self.converted(text, data)
        self.assertEqual([graph.value(f":{i}", "M#to___A") for i in range(len(cases))], list(cases.values()))
        self.assertEqual(len(self.warnings), 4)
        findings = self.validate(self.folder / "test.xml", ())
        self.assertEqual([(each.object, each.check) for each in findings], [("5", "target"), ("6", "target")])


class Versions(Interlis):
    def test_the_header_chooses_the_model(self):
        for version, values in (("old", "TEXT"), ("new", "0..9")):
            heading = f'AT "x" VERSION "{version}"'
            self.write(f"{values[0]}.ili", topic(f"CLASS A = n: {values}; END A;", version="2.3", heading=heading))
        data = transfer23('<M.T.A TID="1"><n>1</n></M.T.A>')
        for version, value in (("old", Literal("1")), ("new", Literal("1", "xsd:integer"))):
            named = data.replace('VERSION="1"', f'VERSION="{version}"')
            for schemas in ((), ("-s", "0.ili", "-s", "T.ili")):
                self.assertEqual(self.convert(named, "--strict", *schemas).value(":1", "M#n___A"), value)
        self.convert(data.replace(' VERSION="1"', ""))
        self.assertRegex(self.warnings[0], "M is read from 0.ili, and T.ili has another version")
        self.convert(named, "-s", "T.ili", "--strict")
        self.assertIn('names version "new" of the model M', self.log)
        for name in ("T", "0"):
            self.run_program("schema", "add", f"{name}.ili")
        for version, is_number in (("old", False), ("new", True)):
            path = self.write("far/d.xtf", data.replace('VERSION="1"', f'VERSION="{version}"'))
            self.assertEqual(self.convert(path, "--strict").value(":1", "M#n___A") != Literal("1"), is_number)
