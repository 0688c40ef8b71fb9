"""Copies of an XML document in which one value, attribute or coordinate is changed or removed."""
import collections
import re

from support.case import Case

# `name` is an attribute's, or "" for the element's text. `new` is None where something was removed.
Mutant = collections.namedtuple("Mutant", "element name old new text")
ELEMENT = re.compile(r"<([\w:.-]+)((?:\s+[\w:.-]+=\"[^\"]*\")*)\s*(?:/>|>([^<]*)(</[^>]*>)?)")
ATTRIBUTE = re.compile(r"\s+(?!xmlns)([\w:.-]+)=\"([^\"]*)\"")
WORD = re.compile(r"&\w+;|[^\s,;&]+")
OPPOSITES = {"true": "false", "false": "true", "+": "-", "-": "+", "2": "3", "3": "2"}


def altered(value, chance):
    """Another value of the same kind."""
    digits = [match.start() for match in re.finditer(r"\d", value)]
    if value in OPPOSITES or not digits:
        return OPPOSITES.get(value, value + "x")
    at = chance.choice(digits[-2:])
    return value[:at] + chance.choice("123456789".replace(value[at], "")) + value[at + 1 :]


def edits(text, chance):
    """All mutants, each with the span that it replaces and what it puts there instead of the whole text."""
    for element in ELEMENT.finditer(text):
        tag = element[1].split(":")[-1]
        for each in ATTRIBUTE.finditer(text, *element.span(2)):
            new = altered(each[2], chance)
            yield Mutant(tag, each[1], each[2], new, (*each.span(2), new))
            yield Mutant(tag, each[1], each[2], None, (*each.span(), ""))
        if not element[3] or not element[3].strip():
            continue
        for word in WORD.finditer(text, *element.span(3)):
            new = altered(word[0], chance)
            yield Mutant(tag, "", word[0], new, (*word.span(), new))
            yield Mutant(tag, "", word[0], None, (*word.span(), ""))
        if element[4]:
            yield Mutant(tag, "", element[3], None, (*element.span(), ""))


def mutants(text, chance, most=None):
    chosen = list(edits(text, chance))
    if most and len(chosen) > most:
        chosen = chance.sample(chosen, most)
    return [each._replace(text=text[: each.text[0]] + each.text[2] + text[each.text[1] :]) for each in chosen]


class Mutating(Case):
    def triples_of_each(self, texts, flags):
        """Converts all in one run, and sorts the triples by the file that their subjects belong to."""
        names = [self.write(f"{i}.xml", text).name for i, text in enumerate(texts)]
        output = self.run_program("convert", *names, "--base", "urn:m/", "-f", "ntriples", *flags).decode()
        triples = collections.defaultdict(set)
        for line in output.splitlines():
            owner = re.match(r"<urn:m/(\d+)/", line)
            if owner:
                triples[int(owner[1])].add(line.replace(owner[0], "<"))
        return [triples[i] for i in range(len(texts))]

    def result(self, text, flags):
        output = self.run_program("convert", self.write("one.xml", text).name, "-f", "ntriples", *flags)
        return output, self.warnings

    def unnoticed(self, text, candidates, *flags):
        """The mutants that give the same triples as the text. Messages are asked for with `stays_silent`."""
        first, *others, last = self.triples_of_each([text, *(each.text for each in candidates), text], flags)
        self.assertTrue(first)
        self.assertEqual(first, last)
        return [mutant for mutant, triples in zip(candidates, others) if triples == first]

    def stays_silent(self, text, mutant, *flags):
        return self.result(mutant.text, flags) == self.result(text, flags)
