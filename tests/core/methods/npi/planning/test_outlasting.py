import itertools

import numpy as np
import pytest

from core import InputError, Scenario
from core.methods.npi.planning.outlasting import outlasts
from tests.core.methods.npi.studies import study_from, study_of
from tests.reference import paper_npi as paper
from tests.samples import APPLIANCE_ROWS


@pytest.mark.parametrize("seed", range(5))
def test_without_suspensions_it_counts_pairs_of_gaps(seed):
    # Each next unit is equally likely to fail in any gap between its group's failures.
    times = np.random.default_rng(seed).permutation(11) + 1
    first, second = (list(itertools.pairwise([0, *sorted(part), np.inf])) for part in (times[:4], times[4:]))
    surely = np.mean([a[0] >= b[1] for a in first for b in second])
    possibly = np.mean([a[1] > b[0] for a in first for b in second])
    study = study_from(times, group=list("A" * 4 + "B" * 7))
    assert outlasts(study, Scenario(groups="A"), Scenario(groups="B")) == pytest.approx((surely, possibly))


def test_each_group_uses_its_own_data_and_its_own_modes():
    def bounds(group, time):
        return paper.observed_group_bounds([row for row in APPLIANCE_ROWS if row[2] == group], group, time)

    times = sorted({time for time, *_ in APPLIANCE_ROWS})
    lower = sum((bounds("G3", t - 0.5)[1] - bounds("G3", t)[1]) * bounds("G1", t)[0] for t in times)
    one, other = (Scenario(groups=group, data="observed") for group in ("G1", "G3"))
    assert outlasts(study_of(APPLIANCE_ROWS), one, other)[0] == pytest.approx(lower)
    assert outlasts(study_of(APPLIANCE_ROWS), other, one)[1] == pytest.approx(1 - lower)


@pytest.mark.parametrize(
    ("second", "words"),
    [(Scenario(groups=["G1", "G2"]), "two different groups"), (Scenario(mode="9"), "which group")],
)
def test_the_units_must_be_of_different_groups(second, words):
    with pytest.raises(InputError, match=words):
        outlasts(study_of(APPLIANCE_ROWS), Scenario(groups="G1"), second)
