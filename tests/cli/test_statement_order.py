"""An ontology's statements count in the order of the file, whichever of their terms came first."""
from support.case import Case

HEAD = """@prefix : <http://example.org/m#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Early a owl:Class ; rdfs:comment "one" . :Late a owl:Class ; rdfs:comment "two" .
"""


class StatementOrder(Case):
    def test_parents_keep_their_order_and_the_first_comment_counts(self):
        for parents, comments, first in (
            (":Early, :Late", '"one", "two"', "one"),
            (":Late, :Early", '"two", "one"', "two"),
        ):
            text = f"{HEAD} :Child a owl:Class ; rdfs:subClassOf {parents} ; rdfs:comment {comments} ."
            written = self.run_program("ontology", self.write("m.ttl", text), "-f", "ntriples").decode()
            child = [line for line in written.splitlines() if line.startswith("<http://example.org/m#Child>")]
            found = [line.rpartition("#")[2].rstrip("> .") for line in child if "subClassOf> <http://example" in line]
            self.assertEqual(found, parents.replace(":", "").split(", "))
            self.assertEqual([line.split('"')[1] for line in child if "#comment>" in line], [first])
