"""INTERLIS models to OWL."""
import gzip
import random
import re
import zipfile

from support.graph import Literal
from support.interlis import HEADING, Interlis, model, topic

GRAMMAR = r"""/* a /* nested */ comment */ INTERLIS 2.4;
CONTRACTED SYMBOLOGY MODEL M (de_CH) NOINCREMENTALTRANSFER AT "x" VERSION "1" // why // =
  CHARSET "UTF-8"; IMPORTS UNQUALIFIED INTERLIS;
  UNIT Speed (ABSTRACT) = (LENGTH / TIME); Pace [p] EXTENDS Speed = (m / s); Half = 180 / PI * 0.5e1 [rad];
    Odd [o] = FUNCTION // o + 1 // [K]; Same = [m];
  REFSYSTEM BASKET Systems (FINAL) ~ INTERLIS.TIMESYSTEMS OBJECTS OF CALENDAR: One, Two;
  FUNCTION none (): BOOLEAN;
  FUNCTION many (a: OBJECTS OF ANYCLASS; b: ATTRIBUTE OF @ a RESTRICTION (BAG OF ANYSTRUCTURE; SURFACE);
    c: ENUMVAL; d: ENUMTREEVAL; e: OBJECT OF ANYCLASS): NUMERIC // explained //;
  STRUCTURE Bend EXTENDS LineSegment = END Bend;
  LINE FORM Bent: Bend;
  DOMAIN Any (GENERIC) = COORD NUMERIC, NUMERIC;
    Here EXTENDS Any = COORD 0.0 .. 9.0 [m] {Systems.One[1]}, 0.0 .. 9.0 [m] {One[2]},
      ROTATION 2 -> 1 REFSYS "EPSG:2056";
    Angle = 0 .. 359 CIRCULAR [Half] <Here[1]>; Turn = -1.0 .. +1.0 CLOCKWISE; Key = OID 1 .. 9;
    Short = TEXT*9 CONSTRAINTS Filled: len(THIS) > 0, Other: THIS <> "\"\u00e4";
    Lines = DIRECTED MULTIPOLYLINE WITH (STRAIGHTS, ARCS, M.Bent) VERTEX Any WITHOUT OVERLAPS;
  CONTEXT default = Any = Here; other = M.Any = Here OR Here;
  PARAMETER Scale: 1 .. 9;
  TOPIC T (FINAL) =
    BASKET OID AS UUIDOID; OID AS Key; DEFERRED GENERICS Any;
    STRUCTURE S = h: 0 .. 23; CONTINUOUS SUBDIVISION m: 0 .. 59 CIRCULAR; END S;
    CLASS A =
      NO OID;
      ATTRIBUTE
      n: 0 .. 9; e: (x (y, z: FINAL), w) ORDERED; s: LIST {1..*} OF S RESTRICTION (S); t: Short;
      twice (TRANSIENT): MANDATORY 0 .. 18 := n * 2, n + n;
      c: CLASS RESTRICTION (A; A); p: ATTRIBUTE OF c; v: VALIGNMENT; area: MULTIAREA VERTEX Any;
      MANDATORY CONSTRAINT Named: NOT (n == -1) AND DEFINED (s[FIRST] -> h) => (e != #x.OTHERS OR none());
      CONSTRAINT >= 80 % n / 2 < PARAMETER M.Scale;
      EXISTENCE CONSTRAINT n REQUIRED IN M.T.A: n OR A: s -> h;
      UNIQUE (BASKET) Once: WHERE n > 0: n, e;
      UNIQUE (LOCAL) s: h, m;
      SET CONSTRAINT (BASKET) WHERE n == 1 [m]: INTERLIS.areAreas(ALL(A), UNDEFINED, >> A -> area)
        AND many(>A, PI);
      PARAMETER Sign: METAOBJECT OF A; Size: 0 .. 1;
    END A;
    ASSOCIATION (OID) = a -- A; b (ORDERED) -<> {0..*} A; CARDINALITY = {1..2}; END;
    CONSTRAINTS OF A = MANDATORY CONSTRAINT objectCount(\ab -> a[ab]) < 3; END;
    VIEW J JOIN OF l ~ A, r ~ A (OR NULL); WHERE l -> n == r -> n; = END J;
    VIEW U UNION OF l ~ A, r ~ A; = n: 0 .. 9 := l -> n, r -> n; END U;
    VIEW G AGGREGATION OF A EQUAL (n, e); = count := elementCount(AGGREGATES); END G;
    VIEW I AREA INSPECTION OF A -> area; = MANDATORY CONSTRAINT THISAREA -> n != THATAREA -> n; END I;
    VIEW Q PROJECTION OF A; WHERE n > 3; = UNIQUE e; END Q;
    VIEW X EXTENDS Q BASE A EXTENDED BY more ~ A = k := elementCount(INSPECTION OF A -> s OF more); END X;
    ASSOCIATION D DERIVED FROM J = p1 -- {1} A := J -> l; p2 -- A := J -> r; END D;
    GRAPHIC Drawn BASED ON A = WHERE n > 1;
      Rule OF INTERLIS.SIGN: WHERE e == #w (Sign := {One}; Size := n), WHERE none (Size := 1),
        (Sign := ACCORDING e ({One} WHEN IN #x.y .. #x.z, {Two} WHEN IN #w));
    END Drawn;
  END T;
  VIEW TOPIC V = DEPENDS ON T;
    VIEW Whole PROJECTION OF M.T.A; = ALL OF A; END Whole;
    VIEW Part INSPECTION OF x ~ M.T.A -> s; = hour := x -> h; END Part;
    VIEW Hidden (TRANSIENT) PROJECTION OF M.T.A; = END Hidden;
  END V;
END M.
"""


def texts(graph, subject, predicate):
    return {value.text for value in graph.values(subject, predicate)}


class Language(Interlis):
    def test_the_whole_grammar(self):
        graph = self.ontology(GRAMMAR)
        classes = {name for name in graph.subjects("rdf:type", "owl:Class") if name.startswith("M#")}
        self.assertEqual(classes, {f"M#{name}" for name in "Bend S A A.e ab D Whole Part".split()})
        constraints = texts(graph, "M#A", "o2r:constraint")
        for expected in (
            "UNIQUE (LOCAL) s: h, m",
            "CONSTRAINT >= 80 % n / 2 < PARAMETER M.Scale",
            "MANDATORY CONSTRAINT objectCount(\\ab -> a[ab]) < 3",
            "VIEW Q: WHERE n > 3; UNIQUE e",
            "t: CONSTRAINTS Filled: len(THIS) > 0",
            "NO OID",
        ):
            self.assertIn(expected, constraints)
        self.assertEqual(graph.value("M#e___Whole", "rdfs:range"), "M#A.e")
        self.assertEqual(graph.value("M#hour___Part", "rdfs:range"), "xsd:integer")
        self.assertEqual(graph.value("M#v___A", "rdfs:range"), "INTERLIS#VALIGNMENT")

    def test_damaged_models_are_read_or_refused(self):
        chance = random.Random(8)
        words = re.findall(r"\w+|\s+|.", GRAMMAR)
        for _ in range(60):
            damaged = list(words)
            damaged[chance.randrange(len(words))] = chance.choice(words)
            done = self.attempt("ontology", self.write("m.ili", "".join(damaged)).name)
            self.assertIn(done.returncode, (0, 1), done.stderr)
            if done.returncode:
                self.assertRegex(done.stderr, rb"m\.ili:\d+: error: column \d+: ")

    def test_words_that_only_24_reserves(self):
        graph = self.ontology(topic("CLASS A = d: DATE; END A;", "DOMAIN DATE = 1..9; CONTEXT = TEXT;", version="2.3"))
        self.assertEqual(graph.value("M#d___A", "rdfs:range"), "xsd:integer")

    def test_datatypes_units_and_comments(self):
        types = {
            "TEXT*3": "string",
            "-5..5": "integer",
            "0.0 .. 1.0 [INTERLIS.m]": "decimal",
            "0.1e1 .. 0.9e9": "double",
            "BOOLEAN": "boolean",
            "URI": "anyURI",
            "DATE": "date",
            "TIMEOFDAY": "time",
            'FORMAT INTERLIS.XMLDateTime "2000-1-1T0:0:0.0" .. "2100-1-1T0:0:0.0"': "dateTime",
            "BLACKBOX BINARY": "base64Binary",
        }
        attributes = "".join(f"a{i}: {text};" for i, text in enumerate(types))
        graph = self.ontology(topic(f"/** One.\r\n * Two. */ CLASS A = /** Größe */ {attributes} END A;"))
        for i, datatype in enumerate(types.values()):
            self.assertEqual(graph.value(f"M#a{i}___A", "rdfs:range"), f"xsd:{datatype}")
        self.assertEqual(graph.value("M#a2___A", "qudt:hasUnit"), "unit:M")
        self.assertEqual(texts(graph, "M#A", "rdfs:comment"), {"One.\nTwo."})
        self.assertEqual(texts(graph, "M#a0___A", "rdfs:comment"), {"Größe"})

    def test_a_short_unit_name_is_not_taken_for_a_symbol(self):
        units = model("UNIT Meter_per_Second [ms]; Are [a];", "Units")
        body = topic("CLASS A = v: 0..9 [Units.ms]; f: 0..9 [Units.a]; END A;", "IMPORTS Units;")
        graph = self.ontology(units + body.removeprefix("INTERLIS 2.4;"))
        self.assertEqual(graph.value("M#v___A", "qudt:hasUnit"), "unit:M-PER-SEC")
        self.assertEqual(graph.values("M#f___A", "qudt:hasUnit"), set())

    def test_extended_topics_classes_and_enumerations(self):
        graph = self.ontology(
            model(
                "TOPIC T = CLASS A = e: (red, green); END A; CLASS B = END B; END T;"
                "TOPIC U EXTENDS T = CLASS A (EXTENDED) = e (EXTENDED): (red (dark), blue); END A;"
                "CLASS C EXTENDS B = END C; END U;"
            )
        )
        self.assertIn(("M#U.A", "rdfs:subClassOf", "M#T.A"), graph)
        self.assertIn(("M#C", "rdfs:subClassOf", "M#B"), graph)
        self.assertIn(("M#U.A.e", "rdfs:subClassOf", "M#T.A.e"), graph)
        self.assertEqual(graph.subjects("rdfs:domain"), {"M#e___T.A"})
        values = {graph.value(each, "skos:notation").text for each in graph.subjects("rdf:type", "M#U.A.e")}
        self.assertEqual(values, {"red", "green", "red.dark", "blue"})
        self.assertEqual(graph.value("M#U.A.e.red.dark", "skos:broader"), "M#U.A.e.red")

    def test_associations(self):
        graph = self.ontology(
            topic(
                "CLASS Z = END Z; CLASS A EXTENDS Z = END A; CLASS B EXTENDS Z = END B;"
                "ASSOCIATION Owns = whole -<#> A; part -- {1..*} B; END Owns;"
                "ASSOCIATION Three = x -- A; y -- A OR B; z -- ANYCLASS; n: 0..9; END Three;"
            )
        )
        self.assertEqual(graph.value("M#whole___B", "owl:inverseOf"), "M#part___A")
        self.assertIn(("M#whole___B", "rdf:type", "owl:FunctionalProperty"), graph)
        self.assertEqual(texts(graph, "M#A", "o2r:constraint"), {"ASSOCIATION Owns: part -- {1..*} B"})
        self.assertEqual(len(graph.subjects("rdfs:domain", "M#Three")), 4)
        self.assertEqual(graph.value("M#y___Three", "rdfs:range"), "M#Z")

    def test_a_translation_labels_its_original(self):
        self.write("original.ili", topic("CLASS Road = kind: (wide); END Road;"))
        heading = '(fr_CH) AT "x" VERSION "1" TRANSLATION OF M ["1"]'
        graph = self.ontology(topic("CLASS Route = genre: (large); END Route;", name="F", heading=heading))
        self.assertFalse([triple for triple in graph.triples if triple[0].startswith("F#")])
        for term, word in (("Road", "Route"), ("kind___Road", "genre"), ("Road.kind.wide", "large")):
            labels = {(label.text, (label.language or "").lower()) for label in graph.values(f"M#{term}", "rdfs:label")}
            self.assertIn((word, "fr-ch"), labels)
        self.assertIn(Literal("Road", None, "en"), graph.values("M#Road", "rdfs:label"))


class Files(Interlis):
    MAIN = topic("CLASS A = d: Base.D; END A;", "IMPORTS Base;")
    BASE = model("DOMAIN /** Maß */ D = (x);", "Base")

    def check(self, *schemas):
        graph = self.graph("ontology", *schemas)
        self.assertEqual(graph.value("M#d___A", "rdfs:range", "rdfs:comment").text, "Maß")

    def test_imports_are_found_by_model_name_in_any_encoding(self):
        self.write("m.ili", self.MAIN)
        self.write("broken.ili", "INTERLIS 2.4; MODEL Other /*")
        self.write("a-older.ili", model("DOMAIN D = TEXT;", "Base", "2.3"))
        mixed = "!! ä\n".encode() + self.BASE.encode("cp1252")
        for content in (mixed, gzip.compress(mixed), self.BASE.encode("utf-16"), self.BASE.encode("utf-8-sig")):
            self.write("whatever.ILI", content)
            self.check("m.ili")

    def test_folders_and_archives(self):
        self.write("one/m.ili", self.MAIN)
        self.write("two/deep/base.ili", self.BASE)
        self.write("two/old.ili", "TRANSFER Old; MODEL Old TOPIC T = END T. END Old.")
        self.check("one/m.ili", "two")
        self.assertRegex("".join(self.warnings), "old.ili: .*older than INTERLIS 2.3")
        with zipfile.ZipFile(self.folder / "all.zip", "w") as archive:
            archive.writestr("models/m.ili", self.MAIN)
            archive.writestr("models/b.ili", self.BASE)
        self.check("all.zip/models/m.ili")

    def test_errors_name_the_place_and_the_cause(self):
        for text, expected in (
            (topic("CLASS A =\n  a: TEXT*3\n  b: TEXT; END A;"), ':4: error: column 3: expected ";", found "b"'),
            (topic("CLASS A = END B;"), 'expected "A", found "B"'),
            (topic("CLASS A = a: ; END A;"), 'expected a type, found ";"'),
            (topic("CLASS A (OID) = END A;"), "expected ABSTRACT or EXTENDED or FINAL"),
            (topic("CLASS A = MANDATORY CONSTRAINT a > ; END A;"), "expected an expression"),
            (model("/* open /* */"), ":2: error: column 1: .*comment with no closing"),
            (f"INTERLIS 2.4; MODEL M {HEADING} =", "found the end of the file"),
            ("INTERLIS 2.2;", "expected the version 2.3 or 2.4"),
            (self.MAIN, ":2: error: column 9: M needs the model Base"),
            (model("IMPORTS M;"), "M imports itself"),
            (topic("CLASS A = a: Nothing; END A;"), "there is no domain or structure Nothing"),
            (topic("CLASS A (EXTENDED) = END A;"), "A is EXTENDED, but T inherits nothing"),
            (topic("CLASS A = END A; CLASS A = END A;"), "A is defined twice"),
            (topic("CLASS A EXTENDS B = END A; CLASS B EXTENDS A = END B;"), "B is defined by itself"),
            (model("DOMAIN D = " + "(a" * 200), "nested more than 100 deep"),
            (topic("CLASS A = MANDATORY CONSTRAINT " + "f((" * 200), "nested more than 100 deep"),
        ):
            with self.subTest(expected):
                self.assertRegex(self.refused("ontology", self.write("m.ili", text).name), expected)
