from support.case import CORPUS, Case
from support.every_class import check_every_class


class EveryClass(Case):
    def test_every_value_comes_out_in_declared_terms(self):
        for version, classes in {"1.009": 600, "1.012": 800, "1.015": 900, "2.016": 1077, "2.018.2": 1518}.items():
            with self.subTest(version):
                instances = check_every_class(self, CORPUS / "okstra/xsd" / version, seed=7)
                self.assertGreaterEqual(len(instances.classes), classes)
                self.assertGreater(len(instances.expected), 5 * classes)
