"""What the pulp mill's report says of its leakage checks."""

import cdmer
from tests.reports.test_outline import PULP, rows, section


def test_a_year_with_a_demonstration_names_its_approach():
    [row] = [row for row in rows(section(cdmer.compute(PULP), "E.3")) if "approach L2" in " ".join(row)]
    assert [cell == "yes" for cell in row[-5:]] == [year == 2013 for year in range(2010, 2015)]
