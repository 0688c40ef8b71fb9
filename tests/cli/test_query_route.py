"""The extension o2r:shortestRoute."""
import itertools
import math
import random

from support.asking import AskingCase
from support.case import EXAMPLE, ROOT

EDGES = "?edge :start ?a ; :end ?b ; :km ?km"
SETTINGS = "o2r:edgeStart ?a ; o2r:edgeEnd ?b ; o2r:edgeLength ?km ; o2r:step ?step ; o2r:total ?total"


def route(start, goal, settings=SETTINGS, edges=EDGES):
    return f"SERVICE o2r:shortestRoute {{ {edges} . [] o2r:from {start} ; o2r:to {goal} ; {settings} }}"


class Routes(AskingCase):
    def setUp(self):
        super().setUp()
        self.load(
            """
            :direct :start :A ; :end :C ; :km 5 .
            :first :start :A ; :end :B ; :km 0.1e0 ; :tonnes 30 .
            :second :start :B ; :end :C ; :km "0.2" .
            :island :start :X ; :end :Y ; :km 1 ."""
        )

    def ask(self, pattern):
        return self.rows(f"SELECT ?step ?edge ?total {{ {pattern} }}")

    def test_rows_come_in_order_with_exact_totals(self):
        self.assertEqual(self.ask(route(":A", ":C")), ["1 first 0.1", "2 second 0.3"])

    def test_without_a_goal_each_place_that_can_be_reached_has_a_row(self):
        settings = "o2r:from :A ; o2r:edgeStart ?a ; o2r:edgeEnd ?b ; o2r:edgeLength ?km"
        query = f"SELECT ?b ?edge {{ SERVICE o2r:shortestRoute {{ {EDGES} . [] {settings} }} }}"
        self.assertEqual(self.rows(query), ["B first", "C second"])
        numbered = query.replace("o2r:from", "o2r:step ?step ; o2r:from")
        self.assertIn("o2r:to of o2r:shortestRoute is missing", self.refused("query", numbered, self.data))

    def test_the_pattern_bars_sections(self):
        edges = EDGES + " FILTER NOT EXISTS { ?edge :tonnes ?limit FILTER (?limit < 40) }"
        self.assertEqual(self.ask(route(":A", ":C", edges=edges)), ["1 direct 5"])

    def test_a_pattern_outside_the_braces_does_not_change_the_route(self):
        self.assertEqual(self.ask("?edge :km 5 . " + route(":A", ":C")), [])
        self.assertEqual(self.ask('?edge :km "0.2" . ' + route(":A", ":C")), ["2 second 0.3"])

    def test_edges_lead_one_way_unless_they_say_otherwise(self):
        self.assertEqual(self.ask(route(":C", ":A")), [])
        self.assertIn("no route leads from http://example.org/C to http://example.org/A", self.log)
        both = SETTINGS + " ; o2r:bothWays "
        self.assertEqual(self.ask(route(":C", ":A", both + "true")), ["1 second 0.2", "2 first 0.3"])
        some = EDGES + " BIND (?edge = :direct AS ?both)"
        self.assertEqual(self.ask(route(":C", ":A", both + "?both", some)), ["1 direct 5"])

    def test_the_ends_may_come_from_outside_further_braces(self):
        inner = route("?start", ":C")
        for pattern in (
            f"VALUES ?start {{ :B }} OPTIONAL {{ {inner} }}",
            f"{{ {inner} }} UNION {{ FILTER (false) }} :second :start ?start",
        ):
            self.assertEqual(self.ask(pattern), ["1 second 0.2"])
            self.assertNotIn("note", self.log)

    def test_an_end_without_a_value_is_an_error(self):
        query = f"ASK {{ {route('?start', ':C')} FILTER (?start = :A) }}"
        self.assertIn("starts or ends at ?start, but no pattern", self.refused("query", query, self.data))

    def test_a_place_outside_the_network_is_named(self):
        self.assertEqual(self.ask(route(":A", ":Z")), [])
        self.assertIn("no edge starts or ends at http://example.org/Z", self.log)

    def test_edges_without_a_usable_length_get_a_warning(self):
        edges = "?edge :start ?a ; :end ?b OPTIONAL { ?edge :km ?km FILTER (?edge != :second) }"
        self.assertEqual(self.ask(route(":A", ":C", edges=edges)), ["1 direct 5"])
        self.assertIn("cannot use 1 of the 4 edges", self.warnings[0])

    def test_wrong_settings_are_errors(self):
        for settings, message in (
            ("o2r:edgeStart ?a ; o2r:edgeEnd ?b", "o2r:edgeLength of o2r:shortestRoute is missing"),
            (SETTINGS.replace("?a", "?typo"), "o2r:edgeStart of o2r:shortestRoute must be a variable of the pattern"),
            (SETTINGS + " ; o2r:to :B", "o2r:to of o2r:shortestRoute is given twice"),
            (SETTINGS.replace("?step", "?km"), "o2r:step of o2r:shortestRoute must be a new variable"),
            (SETTINGS + " ; o2r:bothways true", "o2r:shortestRoute has no setting o2r:bothways"),
        ):
            self.assertIn(message, self.refused("query", f"ASK {{ {route(':A', ':C', settings)} }}", self.data))

    def test_the_manual_s_example(self):
        self.data = EXAMPLE
        query = (ROOT / "docs/routes.md").read_text().split("```sparql")[1].split("```")[0]
        sections = ["1 netz/Abschnitt.1 0.638", "2 netz/Abschnitt.2 1.385", "3 netz/Abschnitt.3 1.965"]
        self.assertEqual(self.rows(query), sections)

    def test_random_networks_agree_with_floyd_and_warshall(self):
        for seed in range(3):
            rng, places = random.Random(seed), range(25)
            edges = [(rng.choice(places), rng.choice(places), rng.randrange(20)) for _ in range(70)]
            self.load("".join(f":e{n} :start {a} ; :end {b} ; :km {km} .\n" for n, (a, b, km) in enumerate(edges)))
            best = {(a, b): math.inf for a in places for b in places}
            for a, b, km in edges:
                best[a, b] = min(best[a, b], km)
            for via, a, b in itertools.product(places, repeat=3):
                best[a, b] = min(best[a, b], best[a, via] + best[via, b])
            values = " ".join(map(str, places))
            pattern = f"{route('?from', '?to')} VALUES ?from {{ {values} }} VALUES ?to {{ {values} }}"
            legs = [[*map(int, row.split())] for row in self.rows(f"SELECT ?from ?to ?a ?b ?total {{ {pattern} }}")]
            found = {}
            for (start, goal), rows in itertools.groupby(legs, key=lambda leg: tuple(leg[:2])):
                rows = list(rows)
                self.assertEqual([start] + [row[3] for row in rows], [row[2] for row in rows] + [goal])
                found[start, goal] = rows[-1][4]
            self.assertEqual(found, {(a, b): km for (a, b), km in best.items() if a != b and km < math.inf})
