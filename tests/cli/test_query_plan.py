"""The order that the planner chooses, and the indexes that it uses."""
import itertools

from support.asking import AskingCase, wkt

COUNT = 300


class Plans(AskingCase):
    def setUp(self):
        super().setUp()
        self.load(
            "".join(
                f':s{n} a :Section ; :number {n} ; :code "{n}" ; :road :r{n % 10} ; :next :s{n + 1} ; '
                f":line {wkt(f'LINESTRING({400000 + 100 * n} 5700000, {400100 + 100 * n} 5700000)')} .\n"
                f':t{n} a :Tree ; :tag "{n}" ; :point {wkt(f"POINT({400050 + 100 * n} {5700000 + n})")} .\n'
                for n in range(COUNT)
            )
            + ':r3 :name "B 3" .'
        )

    def test_the_most_selective_pattern_comes_first_however_they_are_written(self):
        patterns = ["?s a :Section", "?s :road ?r", '?r :name "B 3"']
        for order in itertools.permutations(patterns):
            plan = self.plan(f"SELECT * {{ {' . '.join(order)} }}")
            self.assertEqual(plan[:3], ['match ?r :name "B 3"', "match ?s :road ?r", "match ?s rdf:type :Section"])

    def test_a_pattern_moves_before_an_optional_only_if_that_cannot_tell(self):
        plan = self.plan("SELECT * { ?s a :Section OPTIONAL { ?s :road ?r } ?s :number 7 . ?r :name ?name }")
        self.assertEqual(plan[0], "match ?s :number 7")
        self.assertLess(plan.index("optional"), plan.index("match ?r :name ?name"))

    def test_a_filter_runs_as_soon_as_it_can(self):
        plan = self.plan("SELECT * { ?s :number ?n ; :road ?r ; :next ?t FILTER (?n < 5 && ?t != :s2) }")
        self.assertEqual(plan[:2], ["match ?s :number ?n", "filter (?n < 5)"])

    def test_a_filter_on_names_becomes_a_look_up(self):
        query = 'SELECT ?s { ?s :code ?code FILTER (?code IN ("7", "9", "7") || ?code = "11") } ORDER BY ?s'
        self.assertEqual(self.plan(query)[0], "join the values of ?code")
        self.assertEqual(self.rows(query), ["s11", "s7", "s9"])

    def test_a_filter_on_a_number_compares_values(self):
        self.assertEqual(self.rows("SELECT ?s { ?s :number ?n FILTER (?n = 7.0) }"), ["s7"])

    def test_a_truth_value_in_a_pattern_matches_both_spellings(self):
        self.load(':a :open true . :b :open "1"^^xsd:boolean . :c :open "0"^^xsd:boolean . :d :open 1 .')
        self.assertEqual(self.rows("SELECT ?x { ?x :open true } ORDER BY ?x"), ["a", "b"])
        self.assertEqual(self.rows("SELECT ?x { ?x :open false }"), ["c"])

    def test_an_equality_between_unconnected_patterns_uses_a_hash_index(self):
        join = "?s :number ?n . ?t :tag ?tag FILTER (?n = xsd:double(?tag) + 1)"
        within = "?s :number ?n FILTER EXISTS { ?t :tag ?tag FILTER (?n = xsd:double(?tag) + 1) }"
        for pattern in (join, within):
            query = f"SELECT (COUNT(*) AS ?count) {{ {pattern} }}"
            self.assertIn("by a hash index", "\n".join(self.plan(query)))
            self.assertEqual(self.rows(query), [str(COUNT - 1)])

    def test_each_way_to_write_a_distance_uses_a_spatial_index(self):
        distance = "geof:distance(?line, ?point, uom:metre)"
        for pattern in (
            f"?s :line ?line . ?t :point ?point FILTER ({distance} < 9.5)",
            f"?s :line ?line . ?t :point ?point BIND ({distance} AS ?d) FILTER (9.5 >= ?d)",
            f"?t :point ?point FILTER EXISTS {{ ?s :line ?line FILTER ({distance} < 9.5) }}",
            f"?t :point ?point OPTIONAL {{ ?s :line ?line FILTER ({distance} < 9.5) }} FILTER BOUND(?s)",
            f"?s :line ?line . ?t :point ?point BIND (ROUND({distance}) AS ?d) FILTER (?d <= 9)",
            f"?s :line ?line . ?t :point ?point BIND ({distance} / 1000 AS ?km) FILTER (?km < 0.0095)",
            f"?s :line ?line . ?t :point ?point FILTER (FLOOR(2 * xsd:decimal({distance}) + 0.9) - 8 <= 10)",
            f"?s :line ?line . ?t :point ?point FILTER (!({distance} >= 9.5))",
            "?s :line ?line . ?t :point ?point FILTER (!geof:sfDisjoint(?point, geof:metricBuffer(?line, 9.5)))",
            "?s :line ?line . ?t :point ?point FILTER geof:sfWithin(?point, geof:metricBuffer(?line, 9.5))",
            "{ SELECT ?s (SAMPLE(?l) AS ?line) { ?s :line ?l } GROUP BY ?s } "
            f"{{ SELECT ?t (SAMPLE(?p) AS ?point) {{ ?t :point ?p }} GROUP BY ?t }} FILTER ({distance} < 9.5)",
        ):
            with self.subTest(pattern):
                query = f"SELECT ?t {{ {pattern} }} ORDER BY ?t"
                self.assertIn("spatial index", "\n".join(self.plan(query)))
                self.assertEqual(self.rows(query), [f"t{n}" for n in range(10)])

    def test_a_lower_bound_on_a_distance_uses_no_index(self):
        distance = "geof:metricDistance(?line, ?point)"
        for condition in (
            f"{distance} > 9.5",
            f"!({distance} < 9.5)",
            f"{distance} * -1 < -9.5",
            f"0 - {distance} < -9.5",
        ):
            query = f"SELECT (COUNT(*) AS ?n) {{ :s0 :line ?line . ?t :point ?point FILTER ({condition}) }}"
            self.assertEqual(self.rows(query), [str(COUNT - 1)])

    def test_a_large_product_gets_a_note(self):
        self.plan("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
        self.assertIn("share no variable, so about", self.log)
        self.plan("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER (?a = ?d && ?a = ?g) }")
        self.assertNotIn("share no variable", self.log)

    def test_a_path_with_two_open_ends_comes_last(self):
        plan = self.plan("SELECT * { ?s :next* ?x . ?x :next* ?y . ?s a/rdfs:subClassOf* :Ramp }")
        self.assertEqual(plan[2:4], ["follow ?s :next* ?x", "follow ?x :next* ?y"])

    def test_a_path_starts_at_its_bound_end(self):
        query = "SELECT ?n { ?s :next+ ?goal . ?s :number ?n . ?goal :number 3 } ORDER BY ?n"
        self.assertEqual(self.plan(query)[:2], ["match ?goal :number 3", "follow ?s :next+ ?goal"])
        self.assertEqual(self.rows(query), ["0", "1", "2"])

    def test_sorting_with_a_limit_keeps_the_right_rows(self):
        query = "SELECT ?a ?b { [] :number ?a . [] :number ?b } ORDER BY DESC(?a * ?b) ?a OFFSET 1 LIMIT 3"
        self.assertEqual(self.rows(query), ["298 299", "299 298", "298 298"])

    def test_a_limit_ends_a_huge_product_early(self):
        self.assertEqual(len(self.rows("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l } LIMIT 5")), 5)

    def test_many_patterns_are_planned(self):
        chain = " . ".join(f"?s{n} :next ?s{n + 1}" for n in range(COUNT))
        self.assertEqual(self.rows(f"SELECT ?s0 {{ {chain} }}"), ["s0"])

    def test_a_variable_that_braces_hide_gets_a_note(self):
        self.assertEqual(self.rows("SELECT ?s ?m { ?s :number 7, ?n { BIND (?n AS ?m) } }"), ["s7 -"])
        self.assertIn("?n is used within braces that do not bind it", self.log)

    def test_every_operator_stops_at_the_time_limit(self):
        product = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l"
        for query in (
            f"SELECT (COUNT(*) AS ?n) {{ {product} }}",
            f"SELECT ?a {{ {product} }} ORDER BY ?l LIMIT 1",
            f"SELECT DISTINCT ?b {{ {product} }}",
            f"ASK {{ FILTER EXISTS {{ {product} FILTER (STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j))) < 1) }} }}",
            "SELECT (COUNT(*) AS ?n) { ?a ((((!:x|^!:x)*/:next?)*/:next?)*/:next?)* ?b }",
        ):
            with self.subTest(query):
                self.assertIn("time limit", self.refused("query", query, self.data, "--time-limit", "0.2"))

    def test_every_table_stops_at_the_memory_limit(self):
        product = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i"
        for query in (
            f"SELECT * {{ {product} }} ORDER BY ?i",
            f"SELECT (COUNT(DISTINCT *) AS ?n) {{ {product} }}",
            f"SELECT ?a {{ {product} }} GROUP BY ?a ?d ?g",
            f"ASK {{ {{ SELECT * {{ {product} }} }} }}",
        ):
            with self.subTest(query):
                self.assertIn("more memory", self.refused("query", query, self.data, "--memory-limit", "20"))
