"""Nothing that the program writes depends on its threads."""
import re

from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case


def large(copies):
    """The example's members again and again, with new ids, and a value that draws a warning."""
    text = EXAMPLE.read_text()
    start, end = text.index("<gml:featureMember>"), text.rindex("</gml:FeatureCollection>")
    members = text[start:end].replace(">21.0<", ">hoch<")
    repeated = (re.sub(r'(gml:id="|href="#)', rf"\g<1>n{i}.", members) for i in range(copies))
    return text[:start] + "".join(repeated) + text[end:]


def large_cte(lines):
    """Lines of one segment each. Every other position comes before its point."""
    records = [f"#{10 * i + 1}=GERADES_LINIENELEMENT($);" for i in range(lines)]
    for i in range(lines):
        n = 10 * i
        records += [
            f"#{n + 2}=PUNKT($,$,$,#{n + 3},(#{n + 1}),$,$,$);",
            f"#{n + 3}=DIRECT_POSITION(({i}.5,1.0),$);",
            f"#{n + 5}=DIRECT_POSITION(({i}.5,2.0),$);",
            f"#{n + 4}=PUNKT($,$,$,#{n + 5},$,$,$,(#{n + 1}));",
            f"#{n + 6}=LINIE($,$,$,(#{n + 1}));",
        ]
    head = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('OKSTRA 2.018'));\nENDSEC;\nDATA;\n"
    return head + "\n".join(records) + "\nENDSEC;\nEND-ISO-10303-21;\n"


class Threads(Case):
    def outcomes(self, *arguments, status=0):
        results = []
        for jobs in (("-j", "1"), (), ("-j", "2"), ("-j", "5")):
            output = self.run_program(*arguments, *jobs, status=status)
            lists = (self.folder / "lists.ttl").read_bytes() if "lists.ttl" in arguments else None
            results.append((output, lists, re.sub(r" in [\d.]+ s", "", self.log)))
        return results

    def inputs(self):
        return [self.write(f"{i}.xml", large(copies)).name for i, copies in enumerate((30, 1, 60, 2, 3, 20, 1))]

    def test_output_and_messages_are_the_same(self):
        inputs = self.inputs()
        for flags in (
            ("-s", EXAMPLE_SCHEMA, "--derive-geometry", "--list-output", "lists.ttl"),
            ("-f", "nquads", "--graph", "urn:g", "--list-graph", "urn:lists", "--crs", "CRS84"),
            ("-f", "jsonld"),
        ):
            first, *others = self.outcomes("convert", *inputs, *flags)
            self.assertIn("3276 objects", first[2])
            self.assertTrue(others == [first] * 3, flags)

    def test_the_first_error_is_the_one_reported(self):
        inputs = self.inputs()
        self.write("2.xml", large(60)[:-100])
        self.write("4.xml", "<broken")
        first, *others = self.outcomes("convert", *inputs, "-s", EXAMPLE_SCHEMA, "-o", "out.ttl", status=1)
        self.assertRegex(first[2], r"(?s)^0.xml:\d+: warning: .*\n2.xml:\d+: error: the file is cut off[^\n]*\n$")
        self.assertEqual(others, [first] * 3)
        self.assertFalse((self.folder / "out.ttl").exists())

    def test_cte_is_the_same_too(self):
        self.write("a.cte", large_cte(5000) + "MORE;")
        first, *others = self.outcomes("convert", "a.cte", "--source-crs", "EPSG:25832")
        lines = re.findall(r"LINESTRING\((.*)\)", str(first[0]).replace("\\n", "\n"))
        self.assertEqual(lines, [f"{i}.5 1.0, {i}.5 2.0" for i in range(5000)])
        self.assertIn("a.cte:30008: warning: what follows END-ISO-10303-21 is not read", first[2])
        self.assertTrue(others == [first] * 3)

    def test_the_first_error_in_cte_is_reported_whichever_thread_finds_it(self):
        twice, broken = ("#30002=", "#2="), ("#30003=DIRECT_POSITION((", "#30003=DIRECT_POSITION(;")
        for changes, message in (
            ((twice, broken), "a.cte:20006: error: #2: the instance number is used twice\n"),
            ((broken, ("#30005=", "#2=")), "a.cte:20007: error: #30003: expected a value\n"),
        ):
            self.write("a.cte", large_cte(5000).replace(*changes[0]).replace(*changes[1]))
            outcomes = self.outcomes("convert", "a.cte", "-o", "out.ttl", status=1)
            self.assertEqual([log for _, _, log in outcomes], [message] * 4)
