"""Random data and graph patterns, for comparing engines."""

PREFIXES = "PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "
NODES = [":a", ":b", ":c", ":d"]


def random_data(random):
    lines = [f"{s} {p} {o} ." for s in NODES for p in (":p", ":q") for o in NODES if random.random() < 0.3]
    lines += [f"{s} {p} {n} ." for s in NODES for p in (":k", ":l") for n in (1, 2, 3) if random.random() < 0.3]
    return "@prefix : <http://e/> .\n" + "\n".join(lines)


class Queries:
    """?x, ?y and ?z hold nodes, and the other variables numbers."""

    def __init__(self, random):
        self.random = random
        self.count = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def node(self):
        return self.pick("?x", "?x", "?y", "?y", "?z")

    def number(self):
        return self.pick("?m", "?n", f"?v{self.random.randint(0, self.count)}")

    def fresh(self):
        self.count += 1
        return f"?v{self.count}"

    def triple(self):
        if self.random.random() < 0.5:
            return f"{self.node()} {self.pick(':p', ':q')} {self.pick(self.node(), self.node(), ':a')} ."
        return f"{self.pick(self.node(), self.node(), ':b')} {self.pick(':k', ':l')} {self.number()} ."

    def test(self):
        return self.pick(
            f"{self.number()} > 1",
            f"{self.node()} != {self.node()}",
            f"!BOUND({self.number()})",
            f"BOUND({self.node()})",
            f"{self.number()} = 2 || {self.node()} = :a",
        )

    def part(self, depth):
        kinds = (
            ["triple"] * 4
            + ["filter", "bind", "values"]
            + ["optional", "optional", "union", "group", "select"] * (depth > 0)
        )
        kind = self.pick(*kinds)
        if kind == "triple":
            return self.triple()
        if kind == "filter":
            return f"FILTER({self.test()})"
        if kind == "bind":
            return f"BIND({self.number()} {self.pick('+1', '-1', '* 2')} AS {self.fresh()})"
        if kind == "values":
            rows = " ".join(f"({self.pick(*NODES)} {self.pick(1, 2, 'UNDEF')})" for _ in range(3))
            return self.pick(f"VALUES {self.node()} {{ :a :c }}", f"VALUES ({self.node()} ?m) {{ {rows} }}")
        group = self.group(depth - 1)
        if kind == "select":
            key = self.node()
            counted = f"{{ SELECT {key} (COUNT({self.number()}) AS {self.fresh()}) {group} GROUP BY {key} }}"
            return self.pick(counted, f"{{ SELECT DISTINCT {key} ?m {group} }}")
        return {"optional": f"OPTIONAL {group}", "union": f"{group} UNION {self.group(depth - 1)}"}.get(kind, group)

    def group(self, depth):
        first = [self.triple()] * (self.random.random() < 0.8)
        return "{ " + " ".join(first + [self.part(depth) for _ in range(self.random.randint(0, 1 + depth))]) + " }"

    def query(self):
        self.count = 0
        return f"SELECT * {self.group(2)}"
