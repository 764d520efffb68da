"""All of ACE's answers for the Matrix grammars, and nearly all for each large grammar. Arguments name some oracles."""

import sys

from tests.oracles.samples import chart_items, chart_oracle
from tests.paths import SHARED

NEEDED_SHARES = {
    "parse-matrix": 1.0,
    "parse-erg": 0.99,
    "parse-jacy": 0.99,
    "parse-krg": 0.99,
    "generate-matrix": 1.0,
    "generate-erg": 0.97,
    "generate-jacy": 0.97,
}


def main(oracles):
    has_failed = False
    for oracle in oracles:
        agreeing, total = chart_oracle(SHARED).check(oracle, chart_items(SHARED, oracle))
        print(f"{oracle} {agreeing} of {total}", flush=True)
        has_failed |= not total or agreeing < NEEDED_SHARES[oracle] * total
    return has_failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or NEEDED_SHARES))
