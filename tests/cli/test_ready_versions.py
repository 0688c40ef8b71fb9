"""The ready queries give the same answers in each version, with each schema, and in each place."""
from support.case import EXAMPLE_SCHEMA, ROOT
from support.one_network import NAMESPACES
from support.ready_case import ANSWERS, ReadyCase

SCHEMAS = [[], ["-s", EXAMPLE_SCHEMA], ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]]


def variants(turn):
    """Each version and each schema once. Three turns give all nine pairs."""
    return zip(NAMESPACES, SCHEMAS[turn:] + SCHEMAS[:turn])


class ReadyVersions(ReadyCase):
    def test_every_ready_query_has_an_answer(self):
        names = {path.stem for path in (ROOT / "queries").glob("*.rq")}
        self.assertEqual(names - set(ANSWERS), {"dutch-links-as-okstra"}, "that one is a step of ReadyCase.linked")

    def test_on_files(self):
        self.check_files(variants(2))

    def test_on_a_store(self):
        self.check_embedded_store(variants(1))

    def test_on_virtuoso(self):
        self.check_virtuoso(variants(0))

    def test_on_portable_data_in_a_plain_store(self):
        self.check_portable_data(variants(0))
