"""k, a well's best full month, where the export begins too late to show it."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns, pooled_sum, rows_by_label

LARGEST_RUN_BACK = 9.0
"""A generic well's first month over its rate at seven years. No curve is trusted further back than that."""
PERSISTENCE = 0.7
"""A well that now makes twice its peers' rate began at 2 ** 0.7 times theirs: part of its lead is a gentler decline."""
UNCHECKED_POWER = 0.85
"""With too few real peaks in the project to check it, a run-back is cut to this power: too high a k sells bad jobs."""
SIGMA = 0.15
PEER_YEARS, LEAST_PEERS, PEER_QUANTILES = 2, 3, (0.5, 0.9)


@dataclass(frozen=True, kw_only=True)
class Peaks(Columns):
    """Each well's k, the standard deviation of its log, and whether its peers' real peaks capped it."""

    k_mcf: Floats
    sigma: Floats
    is_capped: Bools


def estimated_peaks(
    best_mcf: Floats, rate_mcf: Floats, run_back: Floats, is_seen: Bools, group: Ints, vintage: Ints
) -> Peaks:
    """k of every well.

    `best_mcf` is the best month on record, which is k where `is_seen`. Any other well made `rate_mcf` when its record
    began, and the usual decline says that its first month was `run_back` times that.
    """
    run_back = np.clip(run_back, 1, LARGEST_RUN_BACK)
    trusted = run_back if is_seen.sum() >= LEAST_PEERS else run_back**UNCHECKED_POWER
    guess = np.log(np.where(is_seen, best_mcf, rate_mcf * trusted))
    cohort = group * 10_000 + vintage
    lead = guess - pooled_sum(guess, cohort) / pooled_sum(np.ones_like(guess), cohort)
    shrinkage = (1 - PERSISTENCE) * np.log(run_back) / np.log(LARGEST_RUN_BACK)
    estimate = np.exp(guess - shrinkage * np.maximum(lead, 0))
    middle, cap = _peer_peaks_mcf(best_mcf, is_seen, group, vintage).T
    estimate = np.minimum(estimate, np.sqrt(estimate * middle))
    return Peaks(
        k_mcf=np.where(is_seen, best_mcf, np.maximum(np.minimum(estimate, cap), best_mcf)),
        sigma=np.where(is_seen, 0, SIGMA + SIGMA * np.log(run_back)),
        is_capped=~is_seen & (estimate > cap),
    )


def _peer_peaks_mcf(best_mcf: Floats, is_seen: Bools, group: Ints, vintage: Ints) -> Floats:
    """A middling and a high peak of the group's wells of like vintage, else of the group's, else the field's best.

    An estimate above the first goes halfway back to it, and none may pass the second.
    """
    peaks = np.tile([np.inf, best_mcf.max() if is_seen.sum() >= LEAST_PEERS else np.inf], (best_mcf.size, 1))
    for rows in rows_by_label(group).values():
        seen = rows[is_seen[rows]]
        if seen.size < LEAST_PEERS:
            continue
        for year in np.unique(vintage[rows[~is_seen[rows]]]):
            peers = seen[np.abs(vintage[seen] - year) <= PEER_YEARS]
            peers = peers if peers.size >= LEAST_PEERS else seen
            peaks[rows[vintage[rows] == year]] = np.quantile(best_mcf[peers], PEER_QUANTILES)
    return peaks
