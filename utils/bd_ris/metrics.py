# SPDX-License-Identifier: GPL-2.0-or-later
"""A run's figures of merit, and their confidence intervals over runs."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from .runs import Array, Run

GOOD_SHARE = 0.9
LEAST_FIXES = 30
FEW_FIXES = f"that rests on under {GOOD_SHARE:.0%} of the bursts, or on under {LEAST_FIXES} of them"
WITHIN = {"within_20cm_share": 0.2, "within_1m_share": 1, "within_3m_share": 3}  # 3GPP's, in m
KEPT_ERRORS = 2000  # of a run, evenly spaced in rank, for percentiles over several runs


@dataclass(frozen=True)
class Metric:
    """A figure that is a ratio of two sums, the root of one, or a percentile over all bursts."""

    name: str  # in CSV files, whose units are SI
    title: str
    scale: float  # from SI to the title's unit
    root: bool
    most: float = math.inf
    percentile: int = 0
    rests_on: str = ""  # for an RMSE, the share of the bursts that it is taken over


METRICS = (
    Metric("fix_share", "Bursts with a fix (%)", 100, root=False, most=1),
    Metric("position_rmse_m", "Position RMSE (cm)", 100, root=True, rests_on="fix_share"),
    Metric("position_bound_m", "RMS bound (cm)", 100, root=True),
    Metric("position_ratio", "RMSE / bound", 1, root=True),
    Metric("position_median_m", "Median error (cm)", 100, root=False),
    Metric("position_p95_m", "95th percentile (cm)", 100, root=False),
    Metric("angle_share", "Angles estimated (%)", 100, root=False, most=1),
    Metric("angle_rmse_rad", "Angle RMSE (°)", math.degrees(1), root=True, rests_on="angle_share"),
    Metric("angle_bound_rad", "√CRB (°)", math.degrees(1), root=True),
    Metric("angle_ratio", "RMSE / √CRB", 1, root=True),
    *(Metric(n, f"Within {m:g} m (%)", 100, root=False, most=1) for n, m in WITHIN.items()),
    *(
        Metric(f"all_p{p}_m", f"{p}% of all bursts within (cm)", 100, root=False, percentile=p)
        for p in (50, 90, 95)
    ),
    Metric("position_sigma_m", "Claimed RMS (cm)", 100, root=True),
    Metric("position_bias_m", "RMS bias (cm)", 100, root=True),
    Metric("track_rmse_m", "Track RMSE (cm)", 100, root=True, rests_on="fix_share"),
    Metric("track_sigma_m", "Track's claim (cm)", 100, root=True),
    Metric("track_ratio", "Track RMSE / claim", 1, root=True),
    Metric("coasting_share", "Bursts coasted (%)", 100, root=False, most=1),
    Metric("coasting_rmse_m", "Coasting RMSE (cm)", 100, root=True),
    Metric("coasting_sigma_m", "Coasting claim (cm)", 100, root=True),
)
METRIC = {metric.name: metric for metric in METRICS}

# For each metric's name, its numerator and denominator in one run. A percentile has the run's
# sorted errors in place of the numerator.
Sums = dict[str, tuple[Any, float]]


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% confidence interval. What cannot be given is NaN."""

    value: float
    low: float = math.nan
    high: float = math.nan
    few: bool = False  # whether it is an RMSE that rests on few fixes, and so may flatter


def sums_of(run: Run) -> Sums:
    """Sums a run's rows. No error is trimmed, and a bound counts only where there is an error."""
    errors = run.positions["error"]
    fixes = errors[np.isfinite(errors)]
    sums: Sums = {
        "fix_share": (fixes.size, errors.size),
        "angle_share": (np.isfinite(run.angles["error"]).sum(), run.angles["error"].size),
    }
    for name, percent in ("position_median_m", 50), ("position_p95_m", 95):
        rank = math.ceil(fixes.size * percent / 100)  # the nearest rank, as the programs print it
        sums[name] = (np.partition(fixes, rank - 1)[rank - 1], 1) if rank else (0, 0)
    for kind, unit, squares, bounds in (
        ("position", "m", errors**2, run.positions["peb"] ** 2),
        ("angle", "rad", run.angles["error"] ** 2, run.angles["crb"]),
    ):
        known = np.isfinite(squares)
        both = known & np.isfinite(bounds)
        sums[f"{kind}_rmse_{unit}"] = (squares[known].sum(), known.sum())
        sums[f"{kind}_bound_{unit}"] = (bounds[both].sum(), both.sum())
        sums[f"{kind}_ratio"] = (squares[both].sum(), bounds[both].sum())
    return sums | _over_all_bursts(errors) | _claims_and_track(run)


def _over_all_bursts(errors: Array) -> Sums:
    """The figures in which a miss counts as an infinite error."""
    ranked = np.sort(np.where(np.isnan(errors), np.inf, errors))
    sums: Sums = {name: ((ranked <= m).sum(), errors.size) for name, m in WITHIN.items()}
    if ranked.size > KEPT_ERRORS:
        ranked = ranked[(np.arange(1, KEPT_ERRORS + 1) * ranked.size - 1) // KEPT_ERRORS]
    return sums | {metric.name: (ranked, errors.size) for metric in METRICS if metric.percentile}


def _claims_and_track(run: Run) -> Sums:
    """The track is set beside the fixes over the same bursts, and judged apart when it coasts."""
    p = run.positions
    fixed, tracked = np.isfinite(p["error"]), np.isfinite(p["track_error"])

    def squares(column: str, rows: Array) -> tuple[float, float]:
        values = p[column][rows & np.isfinite(p[column])]
        return (values**2).sum(), values.size

    claimed = fixed & tracked & np.isfinite(p["track_sigma"])
    return {
        "position_sigma_m": squares("sigma", fixed),
        "position_bias_m": squares("bias", fixed),
        "track_rmse_m": squares("track_error", fixed),
        "track_sigma_m": squares("track_sigma", fixed),
        "track_ratio": (squares("track_error", claimed)[0], squares("track_sigma", claimed)[0]),
        "coasting_share": ((tracked & ~fixed).sum(), fixed.size),
        "coasting_rmse_m": squares("track_error", ~fixed),
        "coasting_sigma_m": squares("track_sigma", ~fixed),
    }


def pool(metric: Metric, runs: list[Sums]) -> Estimate:
    """Pools independent runs. Rows within a run are correlated, so the run is the sampling unit.

    The interval is Student's t on the jackknife's standard error, leaving out one run at a time.
    Mean squares are skewed, so theirs is taken on the logarithm.
    """
    if metric.percentile:
        return _pool_percentile(metric.percentile / 100, [run[metric.name] for run in runs])
    tops, bottoms = np.array([run[metric.name] for run in runs], dtype=float).T
    if not bottoms.any():
        return Estimate(math.nan)
    tops, bottoms = tops[bottoms > 0], bottoms[bottoms > 0]
    mean = tops.sum() / bottoms.sum()
    ends = np.array([mean, math.nan, math.nan])
    if tops.size > 1:
        others = _others(tops) / _others(bottoms)
        steps = np.array([0, -1, 1])
        if metric.root and others.min() > 0:
            ends = mean * np.exp(steps * _margin(np.log(others)))
        else:
            ends = np.clip(mean + steps * _margin(others), 0, metric.most)
    value, low, high = map(float, np.sqrt(ends) if metric.root else ends)
    few = False
    if metric.rests_on:
        fixes, bursts = np.sum([run.get(metric.rests_on, (0, 0)) for run in runs], axis=0)
        few = bool(fixes < LEAST_FIXES or fixes / bursts < GOOD_SHARE)
    return Estimate(value, low, high, few)


def _pool_percentile(share: float, runs: list[tuple[Array, float]]) -> Estimate:
    """The nearest rank among the bursts of all runs together.

    The interval is Woodruff's: that of the share of bursts within the value, turned into errors.
    """
    runs = [run for run in runs if run[1]]
    if not runs:
        return Estimate(math.nan)
    bursts = np.array([count for _, count in runs], dtype=float)
    errors = np.concatenate([kept for kept, _ in runs])
    weights = np.concatenate([np.full(kept.size, count / kept.size) for kept, count in runs])
    order = np.argsort(errors, kind="stable")
    below = np.cumsum(weights[order]) / bursts.sum()

    def at(wanted: float) -> float:
        return float(errors[order[min(int(np.searchsorted(below, wanted - 1e-9)), order.size - 1)]])

    value = at(share)
    if len(runs) == 1:
        return Estimate(value)
    within = bursts * [np.mean((kept <= value) & np.isfinite(kept)) for kept, _ in runs]
    margin = _margin(_others(within) / _others(bursts))
    return Estimate(value, at(share - margin), at(share + margin))


def _margin(others: Array) -> float:
    """Half the width of the 95% interval, from the values that leave out one run each."""
    return float(stdtrit(others.size - 1, 0.975) * math.sqrt(others.size - 1) * np.std(others))


def _others(terms: Array) -> Array:
    """For each term, the sum of the others; subtracting a dominant term would cancel."""
    before = np.concatenate(([0], np.cumsum(terms)[:-1]))
    after = np.concatenate((np.cumsum(terms[::-1])[-2::-1], [0]))
    return np.asarray(before + after)


def principal_axes(xx: Array, yy: Array, xy: Array) -> tuple[Array, Array, Array]:
    """The larger and smaller variances of 2 by 2 covariances, and the larger one's direction."""
    mean, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    return mean + spread, np.maximum(mean - spread, 0), np.arctan2(2 * xy, xx - yy) / 2


def gaussian_cdf(radii: Array, major: Array, minor: Array) -> Array:
    """P(|e| <= r), averaged over zero-mean Gaussian errors with these principal variances.

    With e = s (√major cos φ, √minor sin φ), s is Rayleigh and φ is uniform.
    """
    phi = (np.arange(32) + 0.5) * np.pi / 64
    variances = np.outer(major, np.cos(phi) ** 2) + np.outer(minor, np.sin(phi) ** 2)
    return np.array([-np.expm1(-(r**2) / (2 * variances)).mean() for r in radii])
