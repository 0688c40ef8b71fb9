"""link network, against a comparison of all pairs of sections."""
import random

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT, okstra
from support.linking import LinkCase


def section(name, begins, ends):
    """An end is a reference if it has a "#", else a symbol, or None."""

    def end(role, target):
        return f'<{role} xlink:href="{target}"/>' if "#" in target else f"<{role}>{target}</{role}>"

    body = (end("endet_bei_NP", ends) if ends else "") + (end("beginnt_bei_NP", begins) if begins else "")
    return f'<Abschnitt gml:id="{name}">{body}</Abschnitt>'


def named_point(name, number, easting=400000):
    """The Nullpunkt 4011<number>O."""
    place = f'<gml:Point gml:id="{name}.g" srsName="EPSG:25832"><gml:pos>{easting} 5700000</gml:pos></gml:Point>'
    return (
        f'<Netzknoten gml:id="{name}.k"><Numerierungsbezirk>4011</Numerierungsbezirk><Nummer>{number}</Nummer>'
        f'<hat_Nullpunkt xlink:href="#{name}"/></Netzknoten>',
        f'<Nullpunkt gml:id="{name}"><Punktgeometrie>{place}</Punktgeometrie><Zusatz>O</Zusatz></Nullpunkt>',
    )


class Network(LinkCase):
    def pairs(self, *arguments):
        links = self.links("network", *arguments, "--base", BASE)
        self.assertLessEqual({predicate for _, predicate, _ in links}, {"o2r:continuesInto"})
        return {(subject[1:], value[1:]) for subject, _, value in links}

    def files(self, first, second):
        return self.write("a.xml", okstra(*first)).name, self.write("b.xml", okstra(*second)).name

    def test_only_what_is_valid_at_the_same_time_is_joined(self):
        def dated(member, since, until=None):
            days = f"<gueltig_von>{since}</gueltig_von>" + (f"<gueltig_bis>{until}</gueltig_bis>" if until else "")
            return member.replace(">", f">{days}", 1)

        old_junction, old_point = named_point("old_point", 7)
        new_junction, new_point = named_point("new_point", 7)
        data = okstra(
            old_junction,
            new_junction,
            dated(old_point, "1990-01-01", "2010-01-01"),
            dated(new_point, "2010-01-01"),
            section("always", None, "4011007O"),
            dated(section("old_in", None, "#old_point"), "1990-01-01", "2010-01-01"),
            dated(section("old_out", "#old_point", None), "1990-01-01", "2009-12-31"),
            dated(section("new_out", "#new_point", None), "2010-01-01"),
        )
        boxed = self.write(
            "test.ttl", self.run_program("convert", self.write("test.xml", data), "--types", "boxed", "--base", BASE)
        )
        for path in ("test.xml", boxed):
            self.assertEqual(self.pairs(path), {("always", "old_out"), ("always", "new_out"), ("old_in", "old_out")})
            self.assertEqual(self.warnings, [])
        self.pairs(self.write("test.xml", data.replace("2009-12-31", "bald")))
        self.assertRegex(self.warnings[0], "the gueltig_bis of .*old_out is not one date")

    def test_road_elements_meet_at_their_points(self):
        data = okstra(
            '<Strassenelement gml:id="a"><endet_bei_VP xlink:href="#p"/></Strassenelement>',
            '<Strassenelement gml:id="b"><beginnt_bei_VP xlink:href="#p"/></Strassenelement>',
            '<Strassenelement gml:id="c"/>',
            '<Verbindungspunkt gml:id="p"><Beginn_von_Strassenelement xlink:href="#c"/></Verbindungspunkt>',
        )
        self.assertEqual(self.pairs(self.write("test.xml", data)), {("a", "b"), ("a", "c")})

    def test_equals_brute_force_across_files(self):
        """Each end is given by the section or by the point, and the other one may be in the other file."""
        for seed in range(3):
            rng = random.Random(seed)
            ends = {f"s{i}": (f"p{rng.randrange(20)}", f"p{rng.randrange(20)}") for i in range(50)}
            home = {name: rng.choice("ab") for name in [*ends, *(f"p{i}" for i in range(20))]}
            bodies = dict.fromkeys(home, "")
            roles = (
                ("beginnt_bei_NP", "Beginn_von_Abschnitt_oder_Ast"),
                ("endet_bei_NP", "Ende_von_Abschnitt_oder_Ast"),
            )
            for name, points in ends.items():
                for point, (forward, inverse) in zip(points, roles):
                    owner, role, target = rng.choice([(name, forward, point), (point, inverse, name)])
                    bodies[owner] += f'<{role} xlink:href="{home[target]}.xml#{target}"/>'
            members = {"a": [], "b": []}
            for name in rng.sample(sorted(home), len(home)):
                kind = rng.choice(["Abschnitt", "Ast"]) if name in ends else "Nullpunkt"
                members[home[name]].append(f'<{kind} gml:id="{name}">{bodies[name]}</{kind}>')
            expected = {(a, b) for a in ends for b in ends if ends[a][1] == ends[b][0]}
            files = self.files(members["a"], members["b"])
            self.assertEqual(self.pairs(*files), {(f"{home[a]}/{a}", f"{home[b]}/{b}") for a, b in expected})
            self.assertEqual(self.pairs(*files, "--shared-ids"), expected)

    def test_equal_ids_are_one_only_if_shared(self):
        files = self.files([section("s", None, "#p"), '<Nullpunkt gml:id="p"/>'], [section("t", "#p", None)])
        self.assertEqual(self.pairs(*files), set())
        self.assertEqual(self.pairs(*files, "--shared-ids"), {("s", "t")})

    def test_a_point_is_known_by_its_real_world_name(self):
        first = [section("s", None, "#p"), *named_point("p", 7)]
        second = [section("t", "#q", None), *named_point("q", "007", 400001), section("u", "4011007O", None)]
        files = self.files(first, [*second, section("other", "4011007A", None)])
        expected = {("a/s", "b/t"), ("a/s", "b/u")}
        for schema in ([], ["-s", EXAMPLE_SCHEMA]):
            self.assertEqual(self.pairs(*files, *schema), expected)
            self.run_program("convert", *files, *schema, "--types", "boxed", "--base", BASE, "-o", "both.ttl")
            self.assertEqual(self.pairs("both.ttl"), expected)

    def test_a_doubtful_name_links_nothing(self):
        first = [section("s", None, "#p"), *named_point("p", 7)]
        for more, reason in (
            (named_point("q", 7, 409000), "different places"),
            ((*named_point("q", 7), *named_point("r", 7)), "several of that name"),
        ):
            self.assertEqual(self.pairs(*self.files(first, [section("t", "#q", None), *more])), set())
            self.assertRegex(self.log, f"4011007O.*{reason}")

    def test_modelling_options_change_nothing(self):
        expected = self.run_program("link", "network", EXAMPLE)
        self.assertIn(b"continuesInto", expected)
        schema = ("-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi")
        for options, needed in (
            (("--preset", "okstraowl-2017"), False),
            (("--properties", "global", "--namespace", "urn:x:"), False),
            (("--separator", "__", "--geometry", "gml"), False),
            (("--separator", "-"), True),
            (("--names", "uuid"), True),
            (("--names", "uuid", "--properties", "global"), True),
        ):
            with self.subTest(options):
                self.assertEqual(self.run_program("link", "network", EXAMPLE, *options), expected)
                self.run_program("convert", EXAMPLE, *schema, *options, "-o", "netz.rdf")
                again = (*schema, *options) if needed else ()
                self.assertEqual(self.run_program("link", "network", "netz.rdf", *again), expected)
        self.run_program("link", "network", "netz.rdf")
        self.assertIn("opaque names", self.log)
