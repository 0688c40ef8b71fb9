"""An ontology's statements with blank nodes replaced by what they say, so that two can be compared."""
import collections

# The part of the header that tells different sources apart, even if they say the same.
OF_SOURCES = ("owl:versionIRI", "dcterms:source")


def axioms(graph):
    said = collections.defaultdict(list)
    for subject, predicate, value in graph.triples:
        said[subject].append((predicate, value))

    def content(term):
        if not isinstance(term, str) or not term.startswith("_:"):
            return term
        if graph.values(term, "rdf:first"):
            return frozenset(graph.items(term))
        return frozenset((predicate, content(value)) for predicate, value in said[term])

    nested = {value for _, _, value in graph.triples if isinstance(value, str) and value.startswith("_:")}
    return {(content(s), p, content(o)) for s, p, o in graph.triples if s not in nested and p not in OF_SOURCES}
