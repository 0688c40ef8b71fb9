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
