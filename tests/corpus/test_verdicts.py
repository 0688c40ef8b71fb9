"""`validate` agrees with the verdicts of iox-ili's validator tests."""
import random

from support import verdicts
from support.case import SANITIZED, Case

SAMPLE = 100


class Verdicts(Case):
    def test_it_catches_nine_in_ten_and_raises_few_false_alarms(self):
        cases = verdicts.cases()
        outcomes = verdicts.judge(random.Random(1).sample(cases, SAMPLE) if SANITIZED else cases)
        invalid = [each for each in outcomes if each.kind != "-"]
        missed = [each.id for each in invalid if each.result != verdicts.CAUGHT]
        false_alarms = [each.id for each in outcomes if each.result == verdicts.FALSE_ALARM]
        self.assertLessEqual(len(missed), len(invalid) / 10, missed)
        self.assertLessEqual(len(false_alarms), 3, false_alarms)
