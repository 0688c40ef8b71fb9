"""What the expressions in INTERLIS constraints mean.

Each rule is a class of its own with objects that keep it and objects that break it. All rules of a test go into one
model and one transfer.
"""
import collections
import re

from support.case import BASE
from support.interlis import Interlis, coords, model, topic, transfer24

Rule = collections.namedtuple("Rule", "attributes constraint good bad")
SELECT = "<http://www.w3.org/ns/shacl#select>"

LIBRARIES = "".join(
    f'TYPE MODEL {name} AT "https://example.org" VERSION "1" = '
    + "".join(f"FUNCTION {function}(a: TEXT): TEXT; " for function in functions.split())
    + f"END {name}.\n"
    for name, functions in {
        "Text_V2": "matches indexOf lastIndexOf substring replaceM compareToIgnoreCase toUpperCase",
        "Math_V2": "mod round sqrt pow cos cbrt sum avg max2",
        "Elements_V1_0": "existsInList values valuesOfPath coalesceN",
        "ObjectPool_V1_0": "allObjects filter",
    }.items()
)
COMMON = """IMPORTS Text_V2, Math_V2, Elements_V1_0, ObjectPool_V1_0;
DOMAIN
  P = COORD 0.00 .. 100.00, 0.00 .. 100.00;
  H = COORD 0 .. 9, 0 .. 9, 0 .. 9;
  Size = (small (tiny, little), medium, large (big, huge)) ORDERED;
  Short = TEXT*9 CONSTRAINTS short: INTERLIS.len(THIS) < 3;
STRUCTURE S = n: 0 .. 9; t: TEXT; END S;
STRUCTURE S2 EXTENDS S = u: TEXT; END S2;
STRUCTURE Period = years: 0 .. 99; months: 0 .. 11; END Period;
"""


def values(**attributes):
    """A list is several values."""
    return "".join(
        f"<{name}>{each}</{name}>"
        for name, value in attributes.items()
        for each in (value if isinstance(value, list) else [value])
    )


def parts(*numbers):
    return values(s=[f"<S><n>{number}</n></S>" for number in numbers])


def point(position):
    return coords(position, version="2.4")


def must(attributes, condition, good, bad):
    return Rule(attributes, f"MANDATORY CONSTRAINT {condition};", good, bad)


def element(tag, name, content=""):
    return f'<{tag} ili:tid="{name}">{content}</{tag}>'


def refer(**roles):
    return "".join(f'<{role} ili:ref="{target}"/>' for role, target in roles.items())


UUID = "123e4567-e89b-42d3-a456-426614174000"
AB = "a: 0 .. 9; b: 0 .. 9;"
TEXTS = "a: TEXT; b: TEXT;"
PARTS = "s: LIST OF S;"
LOGIC = [
    must(AB, "a < b", [values(a=1, b=2), values(a=1), ""], [values(a=2, b=2)]),
    # The evaluation ends at the first undefined value, or as soon as the result is clear.
    must(AB, "a > 5 AND b > 5", [values(b=1), values(a=6)], [values(a=1), values(a=6, b=1)]),
    must(AB, "NOT (a > 5 OR b > 5)", [values(b=9), values(a=1)], [values(a=6), values(a=1, b=9)]),
    must(AB, "a == 1 => DEFINED(b)", [values(a=2), values(a=1, b=1)], [values(a=1)]),
    must(AB, "(a == UNDEFINED) == (UNDEFINED != b)", [values(a=1), values(b=1)], ["", values(a=1, b=1)]),
    must(AB, "a + b * 2 - 1 == 6", [values(a=1, b=3)], [values(a=3, b=1)]),
    must(AB, "a / b > 1", [values(a=3, b=2), values(a=1, b=0)], [values(a=2, b=2)]),
    must(AB, " OR ".join(f"a == {i + 5}" for i in range(300)), [values(a=7)], [values(a=4)]),
    must("a: BOOLEAN;", "a != #false", [values(a="true")], [values(a="false")]),
]
VALUES = [
    must("a: 0.0 .. 9.9;", "a <= 2.5", [values(a="2.54")], [values(a="2.56")]),
    must("a: DATE;", 'a > "2020-9-1"', [values(a="2020-10-01")], [values(a="2020-08-31")]),
    must('a: FORMAT BASED ON Period (years ":" months);', 'a < "10:2"', [values(a="9:11")], [values(a="10:10")]),
    must(
        "a: P; b: P;",
        "a == b",
        [values(a=point("1 2"), b=point("1.001 2.0"))],
        [values(a=point("1 2"), b=point("2 1"))],
    ),
    must("a: P;", "a[1] < a[2]", [values(a=point("9 10"))], [values(a=point("10 9"))]),
    must("a: Size;", "a >= #medium", [values(a="large.big"), values(a="medium")], [values(a="small.tiny")]),
    must("a: Size;", "INTERLIS.isEnumSubVal(a, #large)", [values(a="large.huge")], [values(a="medium")]),
    must(
        "a: Size;", "INTERLIS.inEnumRange(a, #small.little, #large)", [values(a="large.huge")], [values(a="small.tiny")]
    ),
    must("a: HALIGNMENT;", "a > #Left", [values(a="Right")], [values(a="Left")]),
    Rule("a: Short;", "", [values(a="ab"), ""], [values(a="abc")]),
    must(
        "a: S; b: S;",
        "a == b",
        [values(a="<S><n>1</n></S>", b="<S><n>01</n></S>"), values(a="<S/>")],
        [values(a="<S><n>1</n></S>", b="<S/>"), values(a="<S2><u>x</u></S2>", b="<S2><u>y</u></S2>")],
    ),
    must("a: S;", "INTERLIS.isOfClass(a, >S2)", [values(a="<S2/>"), ""], [values(a="<S/>")]),
]
STRUCTURES = [
    must(PARTS, "s[FIRST]->n < s[LAST]->n", [parts(1, 0, 2), parts(5, *[0] * 9, 6), ""], [parts(2, 3, 1), parts(1)]),
    must(PARTS, "s[2]->n == 1", [parts(0, 1, 0), parts(0)], [parts(1, 0, 1)]),
    must(PARTS, "s->n < 5", [parts(1, 2)], [parts(1, 7)]),
    must(PARTS, "INTERLIS.elementCount(s) == 2", [parts(1, 1)], [parts(1), ""]),
    must(PARTS, 'Math_V2.sum("s->n") == 4', [parts(2, 2), ""], [parts(2)]),
    must(PARTS, 'Math_V2.avg("THIS->s->n") < Math_V2.max2("s->n")', [parts(1, 2)], [parts(2, 2)]),
    must(
        PARTS, 'INTERLIS.objectCount(ObjectPool_V1_0.filter(s, "n > 3")) == 1', [parts(1, 4)], [parts(4, 5), parts(1)]
    ),
    Rule(PARTS, "UNIQUE (LOCAL) s: n;", [parts(1, 2), parts(1, 2), values(s=["<S/>"] * 2)], [parts(1, 2, 1)]),
]
LISTS = [
    must("a: BAG OF TEXT;", "INTERLIS.elementCount(a) == 2", [values(a=["x", "x"])], [values(a="x")]),
    must("a: LIST OF 0 .. 9;", "a[FIRST] < a[LAST]", [values(a=[1, 0, 2])], [values(a=[2, 3, 1]), values(a=1)]),
    must("a: LIST OF 0 .. 9;", "a[2] == 0", [values(a=[1, 0, 1]), values(a=1)], [values(a=[0, 1, 0])]),
]
FUNCTIONS = [
    must(TEXTS, "INTERLIS.len(INTERLIS.trim(a)) == 2", [values(a=" äö ")], [values(a="a b")]),
    must(TEXTS, 'Text_V2.matches(a, "\\\\d+|x")', [values(a="12"), values(a="x")], [values(a="12x")]),
    # The patterns are Java's.
    must(TEXTS, r'Text_V2.matches(a, "\\w+")', [values(a="a_1")], [values(a="ä"), values(a="a+b")]),
    must(
        TEXTS,
        r'Text_V2.matches(a, "[\\w-\\.]+\\@\\p{Lower}\\Q.+\\E")',
        [values(a="a-b.c@d.+")],
        [values(a="a@d.."), values(a="a@D.+"), values(a="a,@d.+")],
    ),
    must(TEXTS, "Text_V2.indexOf(a, b, 2) == 3", [values(a="a.b.c", b=".")], [values(a="a.bcd", b=".")]),
    must(TEXTS, "Text_V2.substring(a, 1, 3) == b", [values(a="abcd", b="bc")], [values(a="abcd", b="bcd")]),
    must(TEXTS, 'Text_V2.replaceM(a, ".", "-") == b', [values(a="a.b", b="a-b")], [values(a="a.b", b="---")]),
    must(TEXTS, "Text_V2.compareToIgnoreCase(a, b) < 0", [values(a="a", b="B")], [values(a="A", b="a")]),
    must(TEXTS, 'Elements_V1_0.existsInList(a, Elements_V1_0.values("x;y"))', [values(a="y")], [values(a="z")]),
    must(
        PARTS,
        'Elements_V1_0.existsInList("x", Elements_V1_0.valuesOfPath("s->t"))',
        [values(s=["<S><t>y</t></S>", "<S><t>x</t></S>"])],
        [parts(1)],
    ),
    must(AB, "Math_V2.mod(a, b) == Elements_V1_0.coalesceN(UNDEFINED, 1)", [values(a=7, b=3)], [values(a=8, b=3)]),
]
BEYOND_OXIGRAPH = [
    must(TEXTS, "Text_V2.lastIndexOf(a, b, UNDEFINED) == 3", [values(a="a.b.c", b=".")], [values(a="a.bc", b=".")]),
    must(AB, "Math_V2.sqrt(a - 1) == Math_V2.pow(b, 1)", [values(a=5, b=2), values(a=0, b=2)], [values(a=5, b=3)]),
    must(AB, "Math_V2.round(Math_V2.cos(a * 10) * 100) == 50", [values(a=6)], [values(a=3)]),
    must(AB, "Math_V2.cbrt(a) == b", [values(a=8, b=2)], [values(a=8, b=3)]),
]
UNIQUENESS = [
    Rule(AB, "UNIQUE a, b;", [values(a=1, b=2), values(a=1), values(a=1)], [values(a=1, b=1), values(a="01", b=1)]),
    Rule(AB, "UNIQUE WHERE b > 0: a;", [values(a=1, b=0), values(a=2, b=1)], [values(a=1, b=1), values(a=1, b=2)]),
    Rule("a: 0.0 .. 9.9;", "UNIQUE a;", [values(a="1.1")], [values(a="1"), values(a="1.04")]),
    Rule("a: INTERLIS.UUIDOID;", "UNIQUE a;", [], [values(a=UUID), values(a=UUID.upper())]),
    Rule("a: P;", "UNIQUE a;", [values(a=point("2 1"))], [values(a=point("1 2")), values(a=point("1.00 2.001"))]),
    Rule("a: S;", "UNIQUE a;", [values(a="<S><n>2</n></S>"), "", ""], [values(a="<S><n>1</n></S>")] * 2),
]

ASSOCIATIONS = """
CLASS Road = name: TEXT; END Road;
CLASS Lane = width: 0 .. 9; kind: (car, bike); END Lane;
CLASS Wide EXTENDS Lane = kind (EXTENDED): (car (slow, fast), bus); END Wide;
CLASS Town = name: TEXT; END Town;
ASSOCIATION Has = road -- {0..1} Road; lane -- {0..*} Lane; since: 0 .. 9; END Has;
ASSOCIATION Serves = by -- {0..*} Road; town -- {0..*} Town; rank: 0 .. 9; END Serves;
"""
NETWORK = [
    element("Road", "r1", values(name="A")),
    element("Road", "r2", values(name="B")),
    element("Road", "r3"),
    element("Lane", "l1", values(width=3, kind="bike") + '<road ili:ref="r1"><Has><since>5</since></Has></road>'),
    element("Wide", "l2", values(width=5, kind="bus") + refer(road="r1")),
    element("Wide", "l3", values(width=3, kind="bike") + refer(road="r2")),
    element("Lane", "l4", values(width=4)),
    element("Town", "t1", values(name="A")),
    element("Town", "t2", values(name="C")),
    f"<Serves>{refer(by='r1', town='t1')}<rank>1</rank></Serves>",
    f"<Serves>{refer(by='r1', town='t2')}<rank>2</rank></Serves>",
    f"<Serves>{refer(by='r2', town='t2')}<rank>1</rank></Serves>",
]
# Each constraint has a name, and the objects that break it.
ON_NETWORK = {
    'CONSTRAINTS OF Lane = MANDATORY CONSTRAINT forward: road->name == "A"; END;': "l3",
    "CONSTRAINTS OF Lane = MANDATORY CONSTRAINT linked: DEFINED(road); END;": "l4",
    "CONSTRAINTS OF Road = MANDATORY CONSTRAINT backward: lane->width < 5; END;": "r1",
    "CONSTRAINTS OF Road = MANDATORY CONSTRAINT counted: INTERLIS.objectCount(lane) == 1; END;": "r1 r3",
    "CONSTRAINTS OF Town = MANDATORY CONSTRAINT far: INTERLIS.objectCount(by->lane) == 3; END;": "t1",
    "CONSTRAINTS OF Lane = MANDATORY CONSTRAINT siblings: INTERLIS.objectCount(road->lane) == 2; END;": "l3 l4",
    'CONSTRAINTS OF Lane = MANDATORY CONSTRAINT total: Math_V2.sum("road->lane->width") < 8; END;': "l1 l2",
    "CONSTRAINTS OF Road = MANDATORY CONSTRAINT link: \\town->rank == 1; END;": "r1",
    "CONSTRAINTS OF Road = MANDATORY CONSTRAINT links: INTERLIS.objectCount(\\Has) < 2; END;": "r1",
    "CONSTRAINTS OF Town = MANDATORY CONSTRAINT own: town[Serves]->rank == 1; END;": "t2",
    "CONSTRAINTS OF Has = MANDATORY CONSTRAINT embedded: DEFINED(since) OR lane->width > 3; END;": "l3",
    "CONSTRAINTS OF Serves = MANDATORY CONSTRAINT ends: by->name != town->name; END;": "~link~by~r1~town~t1",
    "CONSTRAINTS OF Lane = MANDATORY CONSTRAINT inherited: kind != #bike; END;": "l1 l3",
    "CONSTRAINTS OF Lane = MANDATORY CONSTRAINT others: kind != #OTHERS; END;": "l2",
    "CONSTRAINTS OF Lane = UNIQUE reference: road; END;": "l1 l2",
    "CONSTRAINTS OF Lane = UNIQUE code: kind; END;": "l1 l3",
    "CONSTRAINTS OF Road = EXISTENCE CONSTRAINT exists: name REQUIRED IN Town: name; END;": "r2",
    "VIEW V1 PROJECTION OF L ~ Lane; WHERE DEFINED(L->road); = w := L->width; UNIQUE narrow: w; END V1;": "l1 l3",
    "VIEW V2 JOIN OF Road, Town; WHERE Road->name == Town->name; = ALL OF Road;"
    " MANDATORY CONSTRAINT joined: INTERLIS.objectCount(Town->by) > 1; END V2;": "r1",
    "VIEW V3 UNION OF Road, Town; = n := Road->name, Town->name; UNIQUE united: n; END V3;": "r1 t1",
    "VIEW V4 UNION OF Road, Lane; = w := Lane->width; MANDATORY CONSTRAINT absent: w == 3; END V4;": "l2 l4",
    "VIEW V5 PROJECTION OF V4; = MANDATORY CONSTRAINT nested: DEFINED(V4->w); END V5;": "r1 r2 r3",
}


class Expressions(Interlis):
    def write_model(self, body):
        self.write("libraries.ili", f"INTERLIS 2.4;\n{LIBRARIES}")
        self.write("m.ili", topic(body, before=COMMON))

    def write_rules(self, rules):
        """Returns the objects that are at fault."""
        self.write_model(
            "\n".join(f"CLASS C{i} = {r.attributes} {r.constraint} END C{i};" for i, r in enumerate(rules))
        )
        objects = {
            f"{verdict}{i}.{j}": (f"C{i}", content)
            for i, rule in enumerate(rules)
            for verdict in ("good", "bad")
            for j, content in enumerate(getattr(rule, verdict))
        }
        self.write("data.xtf", transfer24(*(element(tag, name, content) for name, (tag, content) in objects.items())))
        return {name for name in objects if name.startswith("bad")}

    def findings(self):
        return self.validate(self.folder / "data.xtf", [])

    def query_of_shapes(self, *options):
        """All their queries as one. A rule that SHACL's core can say has no query."""
        shapes = self.run_program("shapes", "m.ili", "--format", "ntriples", *options).decode()
        selects = {text.encode().decode("unicode_escape") for text in re.findall(f'{SELECT} "(.*)" [.]\n', shapes)}
        return "SELECT DISTINCT ?this {" + " UNION ".join(f"{{ {each} }}" for each in sorted(selects)) + "}"

    def faulted_by_oxigraph(self, query, *options):
        data = self.run_program("convert", "data.xtf", "--base", BASE, *options)
        return {row["this"].removeprefix(BASE) for row in self.oxigraph(data, query=query)}

    def assert_shapes_fault(self, expected, *options):
        query = self.query_of_shapes(*options)
        queried = {name for name in expected if f"#C{name.removeprefix('bad').split('.')[0]}>" in query}
        self.assertGreater(len(queried), len(expected) * 0.7)
        self.assertEqual(self.faulted_by_oxigraph(query, *options), queried, options)

    def test_rules(self):
        rules = LOGIC + VALUES + STRUCTURES + LISTS + FUNCTIONS + BEYOND_OXIGRAPH + UNIQUENESS
        expected = self.write_rules(rules)
        findings = self.findings()
        self.assertEqual({each.object for each in findings}, expected)
        self.assertEqual({each.check for each in findings}, {"mandatory", "unique"})

    def test_another_engine_agrees(self):
        self.assert_shapes_fault(self.write_rules(LOGIC + VALUES + STRUCTURES + LISTS + FUNCTIONS + UNIQUENESS))

    def test_a_long_condition_keeps_its_nesting_in_turtle(self):
        condition = " OR ".join(f"a == {i + 5}" for i in range(40))
        expected = self.write_rules([must(AB, condition, [values(a=7), values(a=9)], [values(a=4)])])
        self.assertEqual(self.violators(self.prepare("long", ["m.ili"], [], "data.xtf")), [[expected]])

    def test_modelling_options(self):
        expected = self.write_rules(VALUES + STRUCTURES + UNIQUENESS)
        for options in ("--preset okstraowl-2017", "--properties global --keys strings --lists index"):
            self.assert_shapes_fault(expected, *options.split())

    def test_associations_and_views(self):
        self.write_model(ASSOCIATIONS + "\n".join(ON_NETWORK))
        self.write("data.xtf", transfer24(*NETWORK))
        named = r"(?:CONSTRAINT|UNIQUE) (\w+):"
        found = collections.defaultdict(set)
        for finding in self.findings():
            found[re.search(named, finding.message)[1]].add(finding.object)
        self.assertEqual(found, {re.search(named, text)[1]: set(bad.split()) for text, bad in ON_NETWORK.items()})

    def test_another_engine_agrees_on_a_union_and_on_counts_behind_a_role(self):
        for name in ("united", "siblings"):
            (text,) = (each for each in ON_NETWORK if f" {name}:" in each)
            self.write_model(ASSOCIATIONS + text)
            self.write("data.xtf", transfer24(*NETWORK))
            self.assertEqual(self.faulted_by_oxigraph(self.query_of_shapes()), set(ON_NETWORK[text].split()))

    def test_geometries_are_compared_after_rounding(self):
        def line(*points):
            return values(a=f"<g:polyline>{''.join(map(point, points))}</g:polyline>")

        def several(*points):
            return values(a=f"<g:multicoord>{''.join(map(point, points))}</g:multicoord>")

        lines = "a: POLYLINE WITH (STRAIGHTS, ARCS) VERTEX "
        rules = [
            Rule(
                f"{lines} P;",
                "UNIQUE a;",
                [line("0 0", "4 0"), line("0 0", "4.01 0"), line("0 0", "4 0 / 2 1")],
                [line("0 0", "4 0 / 2 2"), line("0.004 0", "4.0 0 / 2 1.999")],
            ),
            Rule(
                f"{lines} H;", "UNIQUE a;", [line("0 0 0", "1 1 2")], [line("0 0 0", "1 1 1"), line("0 0 0", "1 1 1.2")]
            ),
            Rule(
                "a: MULTICOORD 0.0 .. 9.0, 0.0 .. 9.0;",
                "UNIQUE a;",
                [several("1 1"), several("1 1", "3 2")],
                [several("1 1", "2 2"), several("1 1.01", "2 2")],
            ),
            Rule("a: P;", "", [values(a=point("1 1")), values(a=point("2 2"))], []),
            Rule(
                "a: MULTICOORD 0.0 .. 9.0, 0.0 .. 9.0;",
                "EXISTENCE CONSTRAINT a REQUIRED IN C3: a;",
                [several("1 1", "2 2")],
                [several("1 1", "3 2")],
            ),
        ]
        expected = self.write_rules(rules)
        self.assertEqual({each.object for each in self.findings()}, expected)

    def test_inspection(self):
        self.write_model(
            f"CLASS C = limit: 0 .. 9; {PARTS} END C;"
            "VIEW V INSPECTION OF E ~ C -> s; = ALL OF E; most := PARENT->limit; MANDATORY CONSTRAINT n <= most; END V;"
        )
        objects = [element("C", name, values(limit=limit) + parts(1, 5)) for name, limit in (("high", 5), ("low", 4))]
        self.write("data.xtf", transfer24(*objects))
        self.assertEqual([each.object for each in self.findings()], ["low"])

    def test_views_of_another_model_count_if_asked_for(self):
        self.write("m.ili", topic(f"CLASS C = {AB} END C;"))
        view = "VIEW V PROJECTION OF M.T.C; = ALL OF C; MANDATORY CONSTRAINT a > 1; END V;"
        self.write("rules.ili", model(f"IMPORTS M; VIEW TOPIC R = DEPENDS ON M.T; {view} END R;", name="Rules"))
        self.write("data.xtf", transfer24(element("C", "c", values(a=1))))
        self.assertEqual([each.object for each in self.validate(self.folder / "data.xtf", ["rules.ili"])], ["c"])
        done = self.attempt("validate", "data.xtf", "-s", ".")
        self.assertEqual(done.returncode, 0)
        self.assertIn("it is of the model Rules", done.stderr.decode())

    def test_vertices_required_among_points(self):
        self.write_model(
            "CLASS Mark = at: P; END Mark;"
            "CLASS C = line: POLYLINE WITH (STRAIGHTS) VERTEX P; EXISTENCE CONSTRAINT line REQUIRED IN Mark: at; END C;"
        )
        marks = [element("Mark", f"m{i}", values(at=point(at))) for i, at in enumerate(("1 1", "2 2", "3 1"))]
        lines = [
            element("C", name, values(line=f"<g:polyline>{point('1 1')}{point(end)}</g:polyline>"))
            for name, end in (("on", "3 1"), ("off", "3 2"))
        ]
        self.write("data.xtf", transfer24(*marks, *lines, element("C", "none")))
        self.assertEqual([(each.object, each.check) for each in self.findings()], [("off", "existence")])

    def test_meta_attributes(self):
        self.write_model(
            f"""CLASS C = {AB}
            !!@ name = C1; ilivalid.check = warning; ilivalid.msg = "Give a"
            MANDATORY CONSTRAINT DEFINED(a);
            !!@ ilivalid.check = off
            MANDATORY CONSTRAINT DEFINED(b);
            END C;"""
        )
        self.write("data.xtf", transfer24(element("C", "c")))
        done = self.attempt("validate", "data.xtf")
        self.assertEqual((done.returncode, done.stdout), (0, b""))
        self.assertIn("data.xtf:2: warning: c: the condition is false (Give a): C1: ", done.stderr.decode())
        self.assertIn("the model switches it off", done.stderr.decode())

    def test_whole_sets(self):
        constraints = {
            "SET CONSTRAINT INTERLIS.objectCount(ALL) == 4;": True,
            "SET CONSTRAINT WHERE a > 1: INTERLIS.objectCount(ALL) == 2;": True,
            "SET CONSTRAINT WHERE a > 5: INTERLIS.objectCount(ALL) > 0;": False,
            "SET CONSTRAINT WHERE a > 2: INTERLIS.objectCount(ALL) > 1;": False,
            "SET CONSTRAINT INTERLIS.objectCount(ALL(Empty)) > 0;": False,
            "CONSTRAINT >= 75% a > 1;": True,
            "CONSTRAINT >= 75.1% a > 1;": False,
            "CONSTRAINT <= 50% a > 2;": True,
            "CONSTRAINT <= 49% a > 2;": False,
        }
        self.write_model(f"CLASS Empty = END Empty; CLASS C = {AB} {' '.join(constraints)} END C;")
        objects = [element("C", f"c{i}", content) for i, content in enumerate(["", *(values(a=a) for a in (1, 2, 3))])]
        self.write("data.xtf", transfer24(*objects))
        said = self.attempt("validate", "data.xtf").stdout.decode()
        self.assertEqual({text: text[:-1] not in said for text in constraints}, constraints)

    def test_mistakes_are_named_with_their_line(self):
        mistakes = {
            "c > 1": "C has no attribute or role c",
            'a == "x"': "a number cannot be compared with a text",
            "a": "expected a truth value, found a number",
            "k == #z": "C.k has no value #z",
            "k < #y": "an enumeration that is not ORDERED has no order",
            "nothing(a)": "there is no function nothing",
            "INTERLIS.len() > 0": "len has 0 arguments, and takes 1",
        }
        lines = "".join(f"\nMANDATORY CONSTRAINT {each};" for each in mistakes)
        self.write("m.ili", topic(f"CLASS C = {AB} k: (x, y); {lines} END C;"))
        done = self.attempt("ontology", "m.ili")
        self.assertEqual(done.returncode, 0)
        found = re.findall(r"m\.ili:(\d+): warning: column \d+: (.*); the constraint", done.stderr.decode())
        self.assertEqual(found[:5], [(str(line), text) for line, text in enumerate(mistakes.values(), 3)][:5])
        self.write("data.xtf", transfer24(element("C", "c")))
        done = self.attempt("validate", "data.xtf")
        self.assertIn("not fully checked", (done.stdout + done.stderr).decode())

    def test_a_query_has_a_greatest_length(self):
        codes = ", ".join(f"v{'x' * 200}{i}" for i in range(300))
        condition = " OR ".join(["a < b"] * 1000)
        body = f"CLASS C = a: E; b: E; MANDATORY CONSTRAINT {condition}; END C;"
        self.write("m.ili", topic(body, before=f"DOMAIN E = ({codes}) ORDERED;"))
        self.run_program("shapes", "m.ili")
        self.assertIn("its query would be too long", self.log)

    def test_what_is_not_evaluated_is_named(self):
        self.write(
            "m.ili",
            topic(
                f"CLASS C = {AB} MANDATORY CONSTRAINT own(a); MANDATORY CONSTRAINT a < PARAMETER M.most; END C;"
                "CLASS None = END None; VIEW U UNION OF None, C; = SET CONSTRAINT INTERLIS.objectCount(ALL) > 1; END U;"
                "VIEW L PROJECTION OF C; = x := y; y := x; UNIQUE x; END L;",
                before="FUNCTION own(a: NUMERIC): BOOLEAN; PARAMETER most: 0 .. 9;",
            ),
        )
        self.write("data.xtf", transfer24(element("C", "c")))
        done = self.attempt("validate", "data.xtf")
        self.assertEqual(done.returncode, 0)
        for reason in ("M.own is not known", "PARAMETER has no value", "objects of a UNION", "defined by itself"):
            self.assertIn(reason, (done.stdout + done.stderr).decode())
