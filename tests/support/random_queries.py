"""Random data and queries over all of SPARQL's patterns, for comparing engines.

Each query has one right answer: it uses no SAMPLE of different values, and LIMIT only after a total order.
"""
import itertools

PREFIXES = "PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "
NODES = [":a", ":b", ":c", ":d", ":e"]
ABSENT = ":f"  # is in no graph
GRAPHS = [":g", ":h"]
# For each predicate, its objects and the chance that a node has one of them. The chances differ, so that the
# planner has reasons to reorder. Those of :w are equal in value to others, but not the same terms.
PROPERTIES = {
    ":p": (NODES, 0.3),
    ":q": (NODES, 0.15),
    ":k": (["1", "2", "3"], 0.4),
    ":l": (["1", "2", "3"], 0.2),
    ":w": (["2.0", "1e0", "1.5", "'2'", "'a'@en", ":a"], 0.2),
}


def random_graphs(random):
    """Turtle statements for each of GRAPHS. Some are in both."""
    graphs = {name: [] for name in GRAPHS}
    for predicate, (objects, chance) in PROPERTIES.items():
        for statement in (f"{subject} {predicate} {value} ." for subject in NODES for value in objects):
            if random.random() < chance:
                for name in random.choice([GRAPHS[:1], GRAPHS[1:], GRAPHS]):
                    graphs[name].append(statement)
    return graphs


class Queries:
    """?x, ?y and ?z hold nodes, ?g graphs, ?u any value, and the other variables integers."""

    def __init__(self, random, shuffler=None):
        """With a shuffler, the same `random` gives the same queries, with their patterns in another order."""
        self.random = random
        self.shuffler = shuffler
        self.count = 0
        self.bound = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def call(self, *makers):
        return self.pick(*makers)()

    def sometimes(self, chance, text):
        return text if self.random.random() < chance else ""

    def variable(self, *choices):
        """For a pattern."""
        self.bound.append(self.pick(*choices))
        return self.bound[-1]

    def node(self):
        return self.variable("?x", "?x", "?y", "?y", "?z")

    def end(self):
        return self.node() if self.random.random() < 0.8 else self.pick(*NODES)

    def number(self):
        return self.variable("?m", "?m", "?n", f"?v{self.random.randint(0, self.count)}")

    def known(self, letters):
        """For an expression: mostly a variable that stands shortly before, though perhaps in another scope."""
        return self.pick(*[name for name in self.bound if name[1] in letters][-4:] * 3, f"?{letters[0]}")

    def known_node(self):
        return self.known("xyz")

    def known_number(self):
        return self.known("mnv")

    def fresh(self):
        self.count += 1
        return self.variable(f"?v{self.count}")

    def triple(self, _depth=0):
        link, measure = self.pick(":p", ":p", ":q"), self.pick(":k", ":k", ":l")
        return self.call(
            *[lambda: f"{self.end()} {link} {self.end()} ."] * 5,
            *[lambda: f"{self.end()} {measure} {self.number()} ."] * 4,
            lambda: f"{self.end()} {measure} 2 .",
            lambda: f"{self.node()} {link} [ {measure} {self.number()} ] .",
            lambda: f"{self.node()} {link} {self.node()} ; {measure} {self.number()} .",
            *[lambda: f"{self.end()} {self.pick('?p', '?p', ':w', ':w', ':none')} {self.variable('?u')} ."] * 2,
        )

    def steps(self, depth):
        if depth == 0:
            return self.pick(":p", ":p", ":q", "^:p", "^:q")
        first, second = self.steps(depth - 1), self.steps(self.random.randrange(depth))
        others = self.pick("!(:k|:l|:w)", "!(:p|:k|:l|:w)", "!^:q", "!(:k|:l|:w|^:p)")
        repeated = f"({first}){self.pick('*', '+', '+', '?')}"
        return self.pick(f"({first}/{second})", f"({first}|{second})", f"^({first})", others, repeated, repeated)

    def path(self, _depth):
        return f"{self.end()} {self.steps(self.pick(1, 1, 2, 3))} {self.end()} ."

    def value(self):
        number, other = self.known_number(), self.known_number()
        return self.pick(
            number,
            f"({number} {self.pick('+1', '-1', '* 2', '- ' + other)})",
            f"COALESCE({number}, {other}, 0)",
            f"IF({self.comparison()}, {number}, 1)",
            "2",
        )

    def comparison(self):
        number, node = self.known_number(), self.known_node()
        other_number = self.pick(1, 2, self.known_number())
        other_node = self.pick(self.pick(*NODES), self.known_node())
        return self.pick(
            f"{number} {self.pick('>', '<=', '=', '!=')} {other_number}",
            f"{node} {self.pick('=', '!=')} {other_node}",
            f"sameTerm({node}, {other_node})",
            f"{self.pick('', '!')}BOUND({self.pick(number, node)})",
            f"{node} {self.pick('IN', 'NOT IN')} (:a, {other_node})",
            f"{number} {self.pick('IN', 'NOT IN')} (1, {other_number})",
            f"STR({node}) < 'http://e/c'",
            f"{node} = {self.pick(*NODES, ABSENT)} || {node} = {other_node}",
            f"{self.pick('?u', number)} {self.pick('= 2', '= 1.0', 'IN (1, :a, 2e0)', '= ' + number)}",
        )

    def exists(self, depth):
        return f"{self.pick('', 'NOT ')}EXISTS {self.group(depth - 1)}"

    def test(self, depth):
        first = self.exists(depth) if depth and self.random.random() < 0.4 else self.comparison()
        second = self.comparison()
        return self.pick(first, first, first, f"{first} || {second}", f"{second} && {first}", f"!({first} && {second})")

    def filter(self, depth):
        return f"FILTER({self.test(depth)})"

    def bind(self, depth):
        value = self.pick(self.value(), self.value(), f"IF({self.test(depth)}, 1, 2)")
        return self.call(
            *[lambda: f"BIND({value} AS {self.fresh()})"] * 4,
            lambda: f"{{ BIND({self.pick(*NODES, ABSENT)} AS {self.node()}) }}",
            lambda: f"{{ BIND({value} AS ?m) }}",
            lambda: f"{{ ?x :p [] OPTIONAL {{ ?x :q ?y }} BIND({self.known_node()} AS {self.variable('?z')}) }}",
        )

    def values(self, _depth=0):
        rows = " ".join(f"({self.pick(*NODES, 'UNDEF')} {self.pick(1, 2, 'UNDEF')})" for _ in range(self.pick(1, 3, 4)))
        return self.pick(f"VALUES {self.node()} {{ :a :c :c {ABSENT} }}", f"VALUES ({self.node()} ?m) {{ {rows} }}")

    def equal_join(self, _depth):
        """Two patterns that share no variable."""
        left, right = f"?s{self.count}", f"?t{self.count}"
        self.count += 1
        first, second = self.pick((":k", ":w"), (":w", ":w"), (":k", ":l"), (":p", ":q"))
        test = self.pick(f"{left} = {right}", f"{right} = {left}", f"sameTerm({left}, {right})")
        parts = [f"{self.node()} {first} {left} .", f"[] {second} {right} .", f"FILTER({test})"]
        self.random.shuffle(parts)
        return " ".join(parts)

    def optional(self, depth):
        return f"OPTIONAL {self.group(depth - 1)}"

    def minus(self, depth):
        return f"MINUS {self.group(depth - 1)}"

    def union(self, depth):
        return " UNION ".join(self.group(depth - 1) for _ in range(self.pick(2, 2, 3)))

    def nested(self, depth):
        return self.group(depth - 1)

    def graph(self, depth):
        return f"GRAPH {self.pick('?g', '?g', '?g', *GRAPHS * 2, ABSENT)} {self.group(depth - 1)}"

    def subquery(self, depth):
        return f"{{ {self.select(depth - 1)} }}"

    def part(self, depth):
        kinds = ["triple"] * 4 + ["filter", "filter", "path", "bind", "values"]
        if depth > 0:
            kinds += ["optional"] * 3 + ["union", "nested", "minus", "graph", "subquery", "equal_join"]
        return getattr(self, self.pick(*kinds))(depth)

    def group(self, depth):
        parts = [self.triple()] if self.random.random() < 0.8 else []
        parts += [self.part(depth) for _ in range(self.random.randint(0, 1 + depth))]
        return "{ " + " ".join(self.reordered(parts)) + " }"

    def reordered(self, parts):
        """Shuffles the neighbours whose order has no meaning."""
        result = []
        for is_fixed, run in itertools.groupby(parts, lambda part: part.startswith(("OPTIONAL", "MINUS", "BIND"))):
            run = list(run)
            if self.shuffler and not is_fixed:
                self.shuffler.shuffle(run)
            result += run
        return result

    def aggregate(self):
        distinct = self.sometimes(0.3, "DISTINCT ")
        number = f"COALESCE({self.known_number()}, 0)"
        return self.pick(
            "COUNT(*)",
            f"COUNT({distinct}{self.call(self.known_number, self.known_node)})",
            f"SUM({distinct}{number})",
            f"{self.pick('MIN', 'MAX')}({number})",
            f"xsd:integer(FLOOR(AVG({distinct}{number})))",
            f"STRLEN(GROUP_CONCAT({distinct}STR({number}); SEPARATOR=', '))",
        )

    def modifiers(self, columns):
        order = " ".join(self.pick(column, f"DESC({column})") for column in self.random.sample(columns, len(columns)))
        cut = self.sometimes(0.6, f" LIMIT {self.pick(1, 2, 5)}") + self.sometimes(0.3, " OFFSET 1")
        return self.sometimes(0.35, f" ORDER BY {order}{cut}")

    def select(self, depth):
        head = f"SELECT {self.sometimes(0.3, 'DISTINCT ')}"
        where = self.group(depth)
        columns = self.random.sample(["?x", "?y", "?z", "?m", "?n"], self.pick(1, 2, 2, 3))
        form = self.pick("all", "plain", "computed", "grouped", "grouped")
        if form == "all":
            return f"{head}* {where}"
        if form == "plain":
            return f"{head}{' '.join(columns)} {where}{self.modifiers(columns)}"
        value, clauses = self.value(), ""
        if form == "grouped":
            columns = columns[1:]
            value = self.aggregate()
            clauses = f" GROUP BY {' '.join(columns)}" if columns else ""
            clauses += self.sometimes(0.25, f" HAVING ({self.aggregate()} > 1)")
        name = self.fresh()
        return f"{head}{' '.join(columns)} ({value} AS {name}) {where}{clauses}{self.modifiers([*columns, name])}"

    def query(self):
        self.count = 0
        self.bound = []
        depth = self.pick(1, 2, 2, 3)
        if self.random.random() < 0.3:
            return self.select(depth)
        return f"SELECT * {self.group(depth)}{self.sometimes(0.1, ' ' + self.values())}"
