"""The models that the INTERLIS compiler refuses."""
import re

from support.interlis import Interlis, model

# An attribute's type in the base, its type in the extension, and the cause.
TYPES = (
    ("TEXT*5", "0..9", "is a number, and extends .* a text"),
    ("TEXT*5", "TEXT*6", "longer than the 5 characters"),
    ("TEXT", "MTEXT", "between TEXT and MTEXT"),
    ("0..9", "0..10", "wider than the 0 .. 9"),
    ("0..9 [INTERLIS.m]", "0..9 [INTERLIS.s]", "is in s, .* in m"),
    ("(a, b: FINAL)", "(c)", "c is added to values that are FINAL"),
    ("(a (x: FINAL))", "(a (y))", "y is added"),
    ("POLYLINE", "SURFACE", "is a surface"),
    ("BAG {1..3} OF S", "BAG {0..3} OF S", "cardinality"),
    ("S", "BAG OF S", "cardinality"),
    ("LIST OF S", "BAG OF S", "has no order"),
    ("S2", "S", "its structure must extend S2"),
    ("REFERENCE TO A", "REFERENCE TO B", "leads to B"),
)
DEFINITIONS = (
    ("DOMAIN D = (a, b (c, c));", "c is defined twice in b"),
    ("DOMAIN A = TEXT;", "A is defined twice in T"),
    ("DOMAIN Range = 9..0;", "minimum above its maximum"),
    ("CLASS C1 (ABSTRACT, FINAL) = END C1;", "both ABSTRACT and FINAL"),
    ("CLASS C2 (FINAL) = END C2; CLASS C3 EXTENDS C2 = END C3;", "M.T.C2, which is FINAL"),
    ("CLASS C4 EXTENDS A = a: TEXT; END C4;", "mark it EXTENDED"),
    ("CLASS C5 = a (ABSTRACT): TEXT; END C5;", "so C5 must be too"),
    ("STRUCTURE S3 (ABSTRACT) = a (ABSTRACT): TEXT; END S3; STRUCTURE S4 EXTENDS S3 = END S4;", "S4 must be ABSTRACT"),
    ("CLASS C6 = OID AS D; END C6;", "no OID domain"),
    ("ASSOCIATION R1 = x -- A; END R1;", "at least two roles"),
    ("ASSOCIATION R2 EXTENDS R = z -- A; END R2;", "z is a new role"),
    ("ASSOCIATION R3 EXTENDS R = p (EXTENDED) -- {0..2} A; END R3;", "cardinality of p"),
    ("ASSOCIATION R4 EXTENDS R = q (EXTENDED) -- A; END R4;", "q leads to A"),
    ("END T; TOPIC U EXTENDS T = CLASS B = END B; END U; TOPIC V =", "U inherits B from T"),
)
START = (
    "TOPIC T = STRUCTURE S = END S; STRUCTURE S2 EXTENDS S = END S2; CLASS A = a: TEXT; END A; CLASS B = END B;"
    "ASSOCIATION R = p -- {0..1} A; q -- B; END R;"
)


def extension(number, base, own):
    return (
        f"CLASS X{number} = v: {base}; END X{number};"
        f"CLASS Y{number} EXTENDS X{number} = v (EXTENDED): {own}; END Y{number};"
    )


class Checks(Interlis):
    def assert_errors(self, lines, causes, end):
        """Each line has one error."""
        self.run_program("ontology", self.write("m.ili", model("\n".join((START, *lines, end)))).name, status=1)
        log = self.log
        errors = sorted((int(line), text) for line, text in re.findall(r"m\.ili:(\d+): error: column \d+: (.*)", log))
        self.assertEqual([line for line, _ in errors], list(range(3, 3 + len(causes))), log)
        for (_, text), cause in zip(errors, causes):
            self.assertRegex(text, cause)

    def test_an_extension_may_only_narrow_a_type(self):
        lines = [extension(i, base, own) for i, (base, own, _) in enumerate(TYPES)]
        self.assert_errors(lines, [cause for _, _, cause in TYPES], "END T;")

    def test_names_and_inheritance(self):
        self.assert_errors(*zip(*DEFINITIONS), "END V;")

    def test_narrower_types_pass(self):
        narrower = (
            ("TEXT", "URI"),
            ("0.0..9.9", "MANDATORY 1.00..9.94"),
            ("(a (x), b: FINAL)", "(a.x (deep), b (new))"),
            ("SURFACE", "AREA"),
            ("BAG OF S", "LIST {1..2} OF S2"),
            ("BAG OF S", "MANDATORY S2"),
            ("INTERLIS.ANYOID", "INTERLIS.I32OID"),
        )
        lines = [extension(i, *types) for i, types in enumerate(narrower)]
        self.assertIn(("M#Y0", "rdfs:subClassOf", "M#X0"), self.ontology(model("\n".join((START, *lines, "END T;")))))

    def test_what_the_reference_compiler_lets_pass_is_a_warning(self):
        body = START + extension(0, "0.0..1.0", "0.0..1.4") + "END T;"
        body += "TOPIC U = CLASS C = END C; ASSOCIATION Far = a (EXTERNAL) -- M.T.A; c -- C; END Far; END U;"
        self.run_program("ontology", self.write("m.ili", model(body)))
        self.assertRegex("\n".join(self.warnings), "wider than the 0.0 .. 1.0.*\n.*lacks in DEPENDS ON")
