"""Whether groups that pool their data for a mode fail alike: the log-rank test, made safe for few failures.

As in the log-rank test, each failure falls to a group with a probability equal to its share of the units at
risk. The usual chi-square p is far too small where a group expects a fraction of a failure. So the group's
failures are judged against a binomial distribution with the same mean, whose tails are at least as wide
(Hoeffding, 1956), with half the probability of the count itself (a mid-p value).

Where a failure's time is known only to an interval, a group fails sooner than the others only if it still
does so with its own failures as late, and theirs as early, as the rows allow; and the reverse for later.
"""

import numpy as np

from core.base.arrays import Bools, Floats, Ints, distinct, sum_by
from core.base.progress import checkpoint
from core.data.counting import locate
from core.data.life_data import LifeData
from core.data.sample import Sample
from core.methods.npi.group_counts import GroupCounts
from core.methods.npi.mode_counts import ModeCounts

# Groups times failure times, for one mode and for all of a table's modes.
_MOST_CELLS, _MOST_CELLS_IN_ALL = 200_000, 40_000_000
_MOST_VALUES_KEPT = 12_000_000


class Differences:
    """Scores have the shape (5, 2, groups), and those of several modes can be added.

    The five are a group's failures, their expected number, the failures that could have fallen to either side,
    and the variance without and with the correction for ties. The two are for "sooner" and "later".
    """

    def __init__(self, data: LifeData) -> None:
        counts = self._counts = ModeCounts.of(data)
        rows = counts.rows
        self._early, self._late = rows.place, rows.end
        self._early_units, self._late_units = counts.by_group, counts.possibly_by_group
        if counts.inspected and not Sample(data).overlaps:
            # With common inspections, the failures of one interval are simply tied at its end.
            self._early, self._early_units = self._late, self._late_units
        self._waiting = None
        if data.has_late_entry:
            late = data.entry > 0
            entered = locate(counts.times, data.entry[late])[0]
            self._waiting = GroupCounts(
                data.group[late], entered, data.count[late].astype(float), rows.grid_size
            )
        self._untestable = set(np.unique(data.group[np.isfinite(data.limit)]).tolist())
        self._most_cells = min(_MOST_CELLS, _MOST_CELLS_IN_ALL // max(len(data.modes), 1))
        self._known: dict[object, Floats] = {}

    @staticmethod
    def of(data: LifeData) -> "Differences":
        if "differences" not in data.cache:
            data.cache["differences"] = Differences(data)
        return data.cache["differences"]

    def scores(
        self, mode_codes: tuple[int, ...], pool: tuple[int, ...], against: int | None = None
    ) -> Floats:
        """For every group code: against the rest of the pool, or against one group. Zeros outside the pool."""
        key = (mode_codes, pool, against)
        scores = self._known.get(key)
        if scores is None:
            checkpoint()
            scores = np.zeros((5, 2, self._counts.rows.group_count))
            groups = sorted(set(pool) - self._untestable)  # the test does not hold under right truncation
            if len(groups) > 1 and against in (None, *groups):
                scores[..., groups] = self._count(mode_codes, groups, against)
            if len(self._known) * scores.size > _MOST_VALUES_KEPT:
                self._known = {}
            self._known[key] = scores
        return scores

    def _count(self, mode_codes: tuple[int, ...], groups: list[int], against: int | None) -> Floats:
        rows, chosen = self._counts.rows, self._counts.failure_rows(mode_codes, tuple(groups))
        earliest, latest = self._early[chosen], self._late[chosen]
        times = distinct(np.append(earliest, latest))
        if thinned := len(times) * len(groups) > self._most_cells:
            # Keep fewer times, and treat a failure between two of them as known only to that interval.
            times = times[np.linspace(0, len(times) - 1, self._most_cells // len(groups)).astype(int)]
        first_cells = np.searchsorted(groups, rows.group[chosen]) * len(times)
        shape = (len(groups), len(times))
        waiting = 0 if self._waiting is None else self._waiting.at(groups, times)

        def placed(places: Ints, columns: Ints, units: GroupCounts) -> Floats:
            """Failures and units at risk, by groups and times."""
            failed, delayed = (
                sum_by(first_cells + columns, weights, shape[0] * shape[1]).reshape(shape)
                for weights in (rows.count[chosen], rows.count[chosen] * (places < times[columns]))
            )
            # A failure that is placed before its unit entered must still be among those at risk.
            return np.array([failed, np.maximum(units.at(groups, times) + delayed - waiting, failed)])

        def others(counts: Floats) -> Floats:
            if against is None:
                return counts.sum(axis=1, keepdims=True) - counts
            return counts[:, [groups.index(against)]]

        late = placed(latest, times.searchsorted(latest), self._late_units)
        if self._early is self._late and not thinned:
            return _scores(late, others(late))[:, None]
        early = placed(earliest, times.searchsorted(earliest, "right") - 1, self._early_units)
        return np.stack([_scores(late, others(early)), _scores(early, others(late))], axis=1)


def _scores(own: Floats, others: Floats) -> Floats:
    failed, at_risk = own + others
    open_to_both = (own[1] > 0) & (others[1] > 0) & (failed < at_risk)
    failed = failed * open_to_both
    share = own[1] / np.maximum(at_risk, 1)
    variance = failed * share * (1 - share)
    tied_variance = variance * (at_risk - failed) / np.maximum(at_risk - 1, 1)
    parts = (own[0] * open_to_both, failed * share, failed, variance, tied_variance)
    return np.array([part.sum(axis=1) for part in parts])


def p_values(scores: Floats) -> tuple[Floats, Bools]:
    """For each group the two-sided p, NaN where there is no test; and whether it fails sooner, not later."""
    from scipy.special import betainc

    observed, expected, trials, variance, tied_variance = scores
    tested = tied_variance > 0
    observed = np.array([observed[0], trials[1] - observed[1]])[tested]
    expected = np.array([expected[0], trials[1] - expected[1]])[tested]
    trials, variance, tied_variance = trials[tested], variance[tested], tied_variance[tested]
    # Ties narrow the distribution, as a larger sample would. That holds only roughly, so it is capped
    # where the variance is small.
    scale = np.minimum(variance / tied_variance, np.maximum(2, tied_variance))
    count, rest, share = scale * observed, scale * (trials - observed), np.clip(expected / trials, 0, 1)
    at_least = np.where(count > 0, betainc(np.where(count > 0, count, 1), rest + 1, share), 1)
    more = np.where(rest > 0, betainc(count + 1, np.where(rest > 0, rest, 1), share), 0)
    tails = np.ones(tested.shape)
    tails[tested] = (at_least + more) / 2
    p = np.where(tested.any(axis=0), np.minimum(2 * tails.min(axis=0), 1), np.nan)
    return p, tails[0] <= tails[1]
