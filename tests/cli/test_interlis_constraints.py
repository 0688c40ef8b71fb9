"""How `validate` runs constraints, and how `shapes` writes them. Their expressions have a file of their own."""
import itertools
import unittest

from support.case import BASE, SANITIZED
from support.checking import constraint_focuses
from support.graph import Graph
from support.interlis import PLACE, Interlis, coords, model, topic, transfer23
from support.stores import jena_violations

SURFACE = "SURFACE WITH (STRAIGHTS, ARCS) VERTEX P WITHOUT OVERLAPS > 0.05"
LINE = "POLYLINE WITH (STRAIGHTS, ARCS) VERTEX P"
TOPOLOGY = model(
    """FUNCTION covers(a: CLASS; b: ATTRIBUTE; c: ANYSTRUCTURE; d: ATTRIBUTE): BOOLEAN;
    FUNCTION isInside(a: ANYSTRUCTURE; b: ATTRIBUTE; c: ANYSTRUCTURE; d: ATTRIBUTE): BOOLEAN;
    FUNCTION pointInPoints(a: ANYSTRUCTURE; b: ATTRIBUTE; c: ANYSTRUCTURE; d: ATTRIBUTE): BOOLEAN;
    FUNCTION isGeometrySpatiallyEqual(a: ANYSTRUCTURE; b: ATTRIBUTE; c: ANYSTRUCTURE; d: ATTRIBUTE;
      e: NUMERIC): BOOLEAN;
    """,
    name="DMAVTYM_Topologie_V1_1",
    version="2.3",
)


def thing(name_of_class, tid, topic_name="T", **values):
    """A value that starts with "#" is a reference."""
    parts = (
        f'<{name} REF="{value[1:]}"/>' if str(value).startswith("#") else f"<{name}>{value}</{name}>"
        for name, value in values.items()
        if value is not None
    )
    return f'<M.{topic_name}.{name_of_class} TID="{tid}">{"".join(parts)}</M.{topic_name}.{name_of_class}>'


def next_basket(name):
    return f'</M.T><M.T BID="{name}">'


def line(*points):
    return f"<POLYLINE>{coords(*points)}</POLYLINE>"


def surface(*points):
    return f"<SURFACE><BOUNDARY>{line(*points, points[0])}</BOUNDARY></SURFACE>"


def box(x0, y0, x1, y1):
    return surface(f"{x0} {y0}", f"{x1} {y0}", f"{x1} {y1}", f"{x0} {y1}")


class Constraints(Interlis):
    def check(self, text, data, *arguments, status=1):
        return self.validate(data, [self.write("m.ili", text).name], *arguments, status=status)

    def faults(self, text, data, *arguments):
        return sorted((each.object, each.check) for each in self.check(text, data, *arguments))


class Running(Constraints):
    def test_findings_have_their_place_across_batches(self):
        text = topic(
            """STRUCTURE S = w: 0 .. 9; MANDATORY CONSTRAINT w > 0; END S;
            CLASS A = n: 0 .. 99999; UNIQUE n; MANDATORY CONSTRAINT n != 7 AND n != 11000; END A;
            CLASS B = s: S; END B;""",
            version="2.3",
        )
        many = [thing("A", f"a{n}", n=n) for n in range(12000)]
        data = transfer23(*many, thing("B", "b1", s="<M.T.S><w>0</w></M.T.S>"), thing("A", "again", n="3.0"))
        findings = self.check(text, data)
        self.assertEqual(
            [(each.line, each.object, each.check) for each in findings],
            [
                (9, "a7", "mandatory"),
                (11002, "a11000", "mandatory"),
                (12002, "b1/s", "mandatory"),
                (5, "a3", "unique"),
                (12003, "again", "unique"),
            ],
        )
        self.assertRegex(findings[-1].message, r"UNIQUE n \(0?3\); the other is a3 on line 5$")
        self.assertNotIn("not fully checked", self.log)

    def test_files_are_compared_only_with_shared_ids(self):
        text = topic("CLASS A = n: 0 .. 9; UNIQUE n; END A;", version="2.3")
        other = self.write("other.xtf", transfer23(thing("A", "a2", n=1), basket='M.T BID="c"')).name
        data = transfer23(thing("A", "a1", n=1))
        self.check(text, data, other, status=0)
        first, second = self.check(text, data, other, "--shared-ids")
        self.assertEqual((first.file, second.file), ("test.xml", "other.xtf"))
        self.assertIn("the other is a2 on line 2 of other.xtf", first.message)

    def test_an_absent_extension_does_not_stop_a_constraint(self):
        text = model(
            """TOPIC T = CLASS A = n: 0 .. 9; EXISTENCE CONSTRAINT n REQUIRED IN A: n;
              SET CONSTRAINT INTERLIS.objectCount(ALL) > 1; END A; END T;
            TOPIC U EXTENDS T = CLASS A (EXTENDED) = END A; END U;""",
            version="2.3",
        )
        for data in (transfer23(thing("A", "a", n=1)), transfer23()):
            self.assertEqual([each.check for each in self.check(text, data)], ["set"])
            self.assertNotIn("not fully checked", self.log)


class Outside(Constraints):
    MODEL = model(
        """TOPIC K = OID AS INTERLIS.ANYOID; CLASS Kind = code: 0 .. 9; END Kind; END K;
        TOPIC T = DEPENDS ON M.K;
          CLASS A = n: 0 .. 9; END A;
          ASSOCIATION Has = kind (EXTERNAL) -- {0..1} M.K.Kind; a -- A; END Has;
          CLASS B = n: 0 .. 9; EXISTENCE CONSTRAINT n REQUIRED IN M.K.Kind: code; END B;
          CONSTRAINTS OF A = MANDATORY CONSTRAINT DEFINED(kind->code); UNIQUE n; END;
        END T;""",
        version="2.3",
    )

    def test_a_target_in_another_transfer_is_not_faulted(self):
        data = transfer23(thing("A", "far", kind="#elsewhere"), thing("A", "none"))
        self.assertEqual(self.faults(self.MODEL, data), [("none", "mandatory")])
        self.assertIn('DEFINED(kind->code)" of A: it follows references to objects that are not in the data', self.log)

    def test_a_value_may_exist_in_another_transfer(self):
        data = transfer23(thing("B", "b1", n=1), thing("B", "b2", n=2))
        self.check(self.MODEL, data, status=0)
        self.assertIn("it reads the class Kind, whose topic is not in the data", self.log)
        kinds = self.write("kinds.xtf", transfer23(thing("Kind", "k", "K", code=1), basket='M.K BID="c"')).name
        self.assertEqual(self.faults(self.MODEL, data, kinds, "--shared-ids"), [("b2", "existence")])

    def test_an_incomplete_basket_can_still_break_unique(self):
        data = transfer23(thing("A", "a1", n=1), thing("A", "a2", n=1), basket='M.T BID="b" CONSISTENCY="INCOMPLETE"')
        self.assertEqual(self.faults(self.MODEL, data), [("a1", "unique"), ("a2", "unique")])
        self.assertIn("the transfer has only a part of them", self.log)

    def test_a_constraint_without_a_query_is_named(self):
        own = "FUNCTION odd(n: NUMERIC): BOOLEAN;"
        text = topic("CLASS A = n: 0 .. 9; MANDATORY CONSTRAINT Odd: odd(n); END A;", before=own)
        text = text.replace("2.4", "2.3").replace("MANDATORY CONSTRAINT Odd:", "\n!!@ name = Odd\nMANDATORY CONSTRAINT")
        self.check(text, transfer23(thing("A", "a", n=2)), status=0)
        self.assertIn("note: not checked: the constraint Odd of A: the function M.odd is not known", self.log)
        self.assertIn(": not fully checked (constraints): 1 object", self.log)
        self.run_program("shapes", "m.ili", "--strict")
        self.assertIn("note: the shapes lack the constraint Odd of A", self.log)

    def test_shapes_of_shacl_core_leave_the_queries_out(self):
        self.write("m.ili", topic("CLASS A = n: 0 .. 9; MANDATORY CONSTRAINT n > 2; UNIQUE Once: n; END A;"))
        self.assertIn(b"sh:sparql", self.run_program("shapes", "m.ili"))
        core = self.run_program("shapes", "m.ili", "--shacl", "core")
        self.assertNotIn(b"sh:sparql", core)
        self.assertIn(b"sh:minExclusive 2", core)
        self.assertIn("note: the shapes lack the constraint Once of A: SHACL Core cannot say it", self.log)


class Geometry(Constraints):
    def areas(self, function):
        body = f"CLASS A = s: {SURFACE}; SET CONSTRAINT INTERLIS.{function}(ALL, UNDEFINED, >> s); END A;"
        return topic(body, before=PLACE, version="2.3")

    def test_areas_in_validate_and_in_the_query_of_the_shapes(self):
        shapes = {
            "west": surface("0 0", "10 0", "10 10 / 12 5", "0 10"),
            "east": surface("10 10", "10 0 / 12 5", "20 0", "20 10"),
            "under": box(30, 0, 40, 10),
            "over": box(35, 5, 45, 15),
        }
        data = transfer23(*(thing("A", name, s=shape) for name, shape in shapes.items()))
        under, over = self.check(self.areas("areAreas"), data)
        self.assertEqual((under.object, under.line, over.object, over.check), ("under", 4, "over", "set"))
        self.assertRegex(under.message, r"\(under/s overlaps over/s at (40 5|35 10)\)$")
        written = Graph.parse(self.run_program("shapes", "m.ili"), base=BASE)
        self.assertIn("a validator needs GeoSPARQL's functions for 1 of the constraints", self.log)
        (select,) = (o.text for _, p, o in written.triples if str(p).endswith("select"))
        self.run_program("convert", "test.xml", "--base", BASE, "-o", "data.ttl")
        rows = self.run_program("query", self.write("q.rq", select), "data.ttl", "-f", "csv").decode().split()[1:]
        self.assertEqual({row.split(",")[0] for row in rows}, {BASE + "under", BASE + "over"})

    def test_areas_whose_attribute_is_a_bare_path(self):
        data = transfer23(*(thing("A", f"a{x}", s=box(x, 0, x + 2, 1)) for x in (0, 1, 5)))
        self.assertEqual(self.faults(self.areas("areAreas").replace(">> s", "s"), data), [("a0", "set"), ("a1", "set")])

    def test_a_gap_between_areas(self):
        cells = {(x, y): thing("A", f"a{x}{y}", s=box(x, y, x + 1, y + 1)) for x in range(3) for y in range(3)}
        text = self.areas("areAreasWithoutGaps")
        del cells[0, 0]
        self.check(text, transfer23(*cells.values()), status=0)
        self.assertIn(": valid: ", self.log)
        del cells[1, 1]
        self.assertEqual(self.faults(text, transfer23(*cells.values())), [("A", "set")])

    def test_functions_see_true_arcs(self):
        call = "MANDATORY CONSTRAINT DMAVTYM_Topologie_V1_1."
        body = f"""CLASS C = s: {SURFACE}; l: {LINE}; {call}covers(THIS, >> s, THIS, >> l); END C;
            CLASS I = s: {SURFACE}; p: P; {call}isInside(THIS, >> p, THIS, >> s); END I;
            CLASS V = s: {SURFACE}; l: {LINE}; {call}pointInPoints(THIS, >> l, THIS, >> s); END V;
            CLASS E = s: {SURFACE}; t: {SURFACE}; {call}isGeometrySpatiallyEqual(THIS, >> s, THIS, >> t, 0.01); END E;
            CLASS L = s: {SURFACE}; l: {LINE};
              MANDATORY CONSTRAINT INTERLIS.length(l) > 15.7079 AND INTERLIS.length(l) < 15.7080;
              MANDATORY CONSTRAINT INTERLIS.surface(s) > 39.2699 AND INTERLIS.surface(s) < 39.2700; END L;"""
        text = TOPOLOGY + topic(body, before=f"IMPORTS DMAVTYM_Topologie_V1_1; {PLACE}", version="2.3").split(";", 1)[1]
        half = surface("10 10", "20 10 / 15 15")
        data = transfer23(
            thing("C", "other_middle", s=half, l=line("20 10", "10 10 / 18 14")),
            thing("C", "bad_flatter", s=half, l=line("20 10", "10 10 / 15 14.99")),
            thing("C", "bad_part", s=half, l=line("10 10", "15 10")),
            thing("I", "on_arc", s=half, p=coords("18 14")),
            thing("I", "within", s=half, p=coords("15 12")),
            thing("I", "bad_beyond", s=half, p=coords("18 14.002")),
            thing("V", "ends", s=half, l=line("10 10", "20 10 / 15 9")),
            thing("V", "bad_middle", s=half, l=line("10 10", "15 15")),
            thing("E", "split", s=half, t=surface("10 10", "15 15 / 12 14", "20 10.005 / 18 14")),
            thing("E", "bad_chords", s=half, t=surface("10 10", "15 15", "20 10")),
            thing("L", "half_circle", s=half, l=line("10 10", "20 10 / 15 15")),
            thing("L", "bad_straight", l=line("10 10", "20 10")),
            thing("L", "bad_square", s=box(0, 0, 5, 5)),
        )
        bad = sorted(word.split('"')[0] for word in data.split('TID="') if word.startswith("bad"))
        self.assertEqual(self.faults(text, data), [(name, "mandatory") for name in bad])
        self.assertNotIn("not fully checked", self.log)
        self.run_program("shapes", "m.ili")
        self.assertIn("of C: GeoSPARQL has nothing like covers", self.log)


class Shapes(Constraints):
    def test_simple_conditions_are_core_and_mean_the_same(self):
        conditions = [
            "DEFINED(a) OR NOT (DEFINED(k))",
            "a > 1 AND k == #x",
            "NOT (a <= 1 OR k != #y)",
            'NOT (DEFINED(t)) OR (a != 2 AND t == "u")',
            "a == 2 OR a < 2 OR DEFINED(t)",
        ]
        classes = (
            f"CLASS A{i} = a: 0 .. 9; k: (x, y); t: TEXT*1; MANDATORY CONSTRAINT {condition}; END A{i};"
            for i, condition in enumerate(conditions)
        )
        cases = itertools.product(range(len(conditions)), (None, 1, 2, 3), (None, "x", "y"), (None, "u", "v"))
        data = transfer23(*(thing(f"A{i}", f"o{i}-{a}-{k}-{t}", a=a, k=k, t=t) for i, a, k, t in cases))
        faulted = {each.object for each in self.check(topic("\n".join(classes), version="2.3"), data)}
        self.assertEqual({name[:2] for name in faulted}, {f"o{i}" for i in range(len(conditions))})
        job = self.prepare("core", ["m.ili"], (), "test.xml")
        self.assertNotIn("sh:sparql", job[0].read_text())
        self.assertEqual(self.violators(job), [[faulted]])

    @unittest.skipIf(SANITIZED, "it is mostly Jena's time")
    def test_jena_faults_the_same_objects(self):
        text = topic(
            """STRUCTURE S = w: 0 .. 9; END S;
            CLASS A = n: 0 .. 9; m: 0.0 .. 9.9; k: (x, y); END A;
            CLASS Sub EXTENDS A = END Sub;
            CLASS B = n: 0 .. 9; s: BAG OF S; UNIQUE (LOCAL) s: w; EXISTENCE CONSTRAINT n REQUIRED IN A: n; END B;
            CLASS Few = n: 0 .. 9; SET CONSTRAINT INTERLIS.objectCount(ALL) > 1; END Few;
            CLASS Most = n: 0 .. 9; CONSTRAINT >= 60% n > 5; END Most;
            CLASS Each = n: 0 .. 9; UNIQUE (BASKET) n; END Each;
            ASSOCIATION Has = a -- {0..1} A; b -- B; END Has;
            CONSTRAINTS OF A = UNIQUE n, k; MANDATORY CONSTRAINT m <= n; END;
            CONSTRAINTS OF B = MANDATORY CONSTRAINT a->k == #x; MANDATORY CONSTRAINT s[LAST]->w < 5;
              MANDATORY CONSTRAINT INTERLIS.objectCount(a->b) < 2; END;
            VIEW U UNION OF Few, Most; = n := Few->n, Most->n; UNIQUE n; END U;""",
            version="2.3",
        )
        data = transfer23(
            thing("A", "twin1", n=1, k="x"),
            thing("Sub", "twin2", n=1, k="x"),
            thing("A", "rounded", n=1, m="1.04", k="y"),
            thing("Sub", "large", n=2, m="2.1"),
            thing("B", "good", n=2, a="#twin1"),
            thing("B", "local", s="<M.T.S><w>1</w></M.T.S>" * 2),
            thing("B", "absent", n=9),
            thing("B", "path", a="#rounded"),
            thing("B", "first", s="<M.T.S><w>7</w></M.T.S><M.T.S><w>1</w></M.T.S>"),
            thing("B", "last", s="<M.T.S><w>1</w></M.T.S><M.T.S><w>7</w></M.T.S>"),
            thing("B", "sibling1", a="#twin2"),
            thing("B", "sibling2", a="#twin2"),
            thing("Few", "few", n=9),
            thing("Most", "low", n=1),
            thing("Most", "high", n=9),
            thing("Each", "each1", n=1),
            next_basket("c"),
            thing("Each", "each2", n=1),
            thing("Each", "each3", n=1),
        )
        expected = {"twin1", "twin2", "large", "local", "absent", "path", "Few", "Most", "each2", "each3"}
        expected |= {"last", "sibling1", "sibling2", "few", "high"}
        self.assertEqual({each.object for each in self.check(text, data)}, expected)
        options = [(), ("--types", "boxed", "--keys", "classes"), ("--keys", "strings", "--properties", "global")]
        pairs = [self.prepare(i, ["m.ili"], each, "test.xml") for i, each in enumerate(options)]
        self.assertEqual([constraint_focuses(each) for each in jena_violations(pairs)], [expected] * len(options))
