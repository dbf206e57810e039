# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws scenarios side by side, with confidence intervals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from .comparison import Scenario, label_of, number_in
from .drawing import BLUE, COLOURS, PAGE_INCHES, Plot, label_plainly, new_figure, plain
from .metrics import FEW_FIXES, METRIC, Metric
from .runs import Array

MOST_ROWS = 40
LONGEST_LABEL = 40
MARKERS = "osDv<>ph"


@dataclass
class _Panel:
    metric: Metric
    bound: Metric | None = None  # of an RMSE


def comparison(scenarios: list[Scenario]) -> Plot | None:
    """Curves where a number was swept, or else a row for each scenario."""
    if sum(len(scenario.run_ids) for scenario in scenarios) < 2:
        return None
    caption = "Bars are 95% confidence intervals over runs; a scenario with one run has none."
    if _have(scenarios, "position_rmse_m") or not _have(scenarios, "angle_rmse_rad"):
        panels = [
            _Panel(METRIC["within_20cm_share"]),
            _Panel(METRIC["all_p90_m"]),
            _Panel(METRIC["position_rmse_m"], METRIC["position_bound_m"]),
        ]
        caption += (
            " The first two panels count every burst, and ∞ means that over a tenth gave no fix."
            f" A hollow marker is an RMSE {FEW_FIXES}."
        )
    else:
        rmse = _Panel(METRIC["angle_rmse_rad"], METRIC["angle_bound_rad"])
        panels = [_Panel(METRIC["angle_share"]), rmse]
    sweep = _sweep(scenarios)
    if sweep:
        figure = _curves(*sweep, panels)
    else:
        figure = _rows(scenarios[:MOST_ROWS], panels)
        if len(scenarios) > MOST_ROWS:
            caption += f" The first {MOST_ROWS} of {len(scenarios)} scenarios are drawn."
    return Plot("comparison", "Runs compared", caption, figure)


def _have(scenarios: list[Scenario], name: str) -> bool:
    return any(not math.isnan(scenario.estimates[name].value) for scenario in scenarios)


def _sweep(scenarios: list[Scenario]) -> tuple[str, dict[str, list[Scenario]]] | None:
    """The numeric setting that gives the fewest curves, and those curves by their labels."""
    sweeps = []
    for name in scenarios[0].settings:
        if not any(math.isnan(number_in(s.settings[name])) for s in scenarios):
            curves: dict[str, list[Scenario]] = {}
            for s in sorted(scenarios, key=lambda s: number_in(s.settings[name])):
                rest = {key: value for key, value in s.settings.items() if key != name}
                curves.setdefault(label_of(rest), []).append(s)
            if len(curves) <= min(len(COLOURS), len(scenarios) / 2):
                sweeps.append((name, curves))
    return min(sweeps, key=lambda sweep: len(sweep[1]), default=None)


def _values(scenarios: list[Scenario], metric: Metric) -> Array:
    """The values, and the lower and the upper ends of their intervals."""
    estimates = [s.estimates[metric.name] for s in scenarios]
    return np.asarray(metric.scale * np.array([(e.value, e.low, e.high) for e in estimates]).T)


def _set_scale(axes: Any, along: str, panel: _Panel, scenarios: list[Scenario]) -> None:
    """Fixes the limits of the values' axis, so that what is infinite can be drawn at its end."""
    metrics = [metric for metric in (panel.metric, panel.bound) if metric]
    values = np.concatenate([_values(scenarios, metric) for metric in metrics], axis=1)
    known = values[np.isfinite(values)]
    centres = values[0][np.isfinite(values[0]) & (values[0] > 0)]
    if centres.size and panel.metric.most != 1:  # one long bar must not flatten the curves
        known = np.clip(known, centres.min() / 2, 2 * centres.max())
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    if panel.metric.most == 1:
        margin = (100 - min(low, 99)) / 25
        limits = (min(low, 99) - margin, 100 + margin)
    elif centres.size and centres.max() > 10 * centres.min():
        axes.set(**{f"{along}scale": "log"})
        limits = (low / 1.5, high * 2)
    else:
        limits = (0, 1.2 * high or 1)
    axes.set(**{f"{along}lim": limits})
    label_plainly(axes.xaxis if along == "x" else axes.yaxis)
    if not known.size:
        axes.set(**{f"{along}ticks": []})


def _draw(
    axes: Any, along: str, panel: _Panel, places: Array, scenarios: list[Scenario], **style: Any
) -> None:
    """Draws a metric along the axis "x" or "y", at `places` on the other."""

    def ordered(place: Any, value: Any) -> tuple[Any, Any]:
        return (value, place) if along == "x" else (place, value)

    end = (axes.get_xlim() if along == "x" else axes.get_ylim())[1]
    value, low, high = _values(scenarios, panel.metric)
    finite = np.where(np.isinf(value), np.nan, value)
    axes.plot(*ordered(places, finite), ms=3.5, **style)
    bars = axes.hlines if along == "x" else axes.vlines
    known = np.isfinite(low)
    bars(places[known], low[known], np.minimum(high[known], end), color=style["c"], lw=0.8)
    for place in places[np.isinf(value)]:
        below = sum(text.xy == ordered(place, end) for text in axes.texts)  # of other curves
        shift = {"xytext": ordered(0, -6 * below), "textcoords": "offset points"}
        align = {"ha": "right", "va": "center"} if along == "x" else {"ha": "center", "va": "top"}
        axes.annotate("∞", ordered(place, end), c=style["c"], size=10, **align, **shift)
    if panel.bound:
        few = np.array([s.estimates[panel.metric.name].few for s in scenarios])
        hollow = style | {"ls": "", "mfc": "white", "ms": 5, "gid": "few"}
        axes.plot(*ordered(places[few], finite[few]), **hollow)
        look = {"ls": "", "marker": "|", "ms": 9, "c": "black"} if along == "x" else {"ls": "--"}
        bound = _values(scenarios, panel.bound)[0]
        axes.plot(*ordered(places, bound), **({"c": style["c"], "zorder": 1.9} | look))


def _few_key(scenarios: list[Scenario], panel: _Panel) -> list[Any]:
    if any(scenario.estimates[panel.metric.name].few for scenario in scenarios):
        return [Line2D([], [], ls="", marker="o", c="black", mfc="white", ms=5, label="few fixes")]
    return []


def _curves(name: str, curves: dict[str, list[Scenario]], panels: list[_Panel]) -> Any:
    figure = new_figure(PAGE_INCHES, 2.5 + 0.15 * len(curves))
    all_axes = figure.subplots(1, len(panels), sharex=True)
    every = [scenario for curve in curves.values() for scenario in curve]
    styles = [{"c": c, "marker": marker} for c, marker in zip(COLOURS, MARKERS, strict=True)]
    for axes, panel in zip(all_axes, panels, strict=True):
        _set_scale(axes, "y", panel, every)
        axes.set(xlabel=plain(name.removeprefix("ns3::bdris::"), 36), ylabel=panel.metric.title)
        for scenarios, style in zip(curves.values(), styles, strict=False):
            places = np.array([number_in(s.settings[name]) for s in scenarios])
            axes.update_datalim([(place, 1) for place in places], updatey=False)
            _draw(axes, "y", panel, places, scenarios, **style)
    if len(curves) > 1:
        keys = [
            Line2D([], [], ms=3.5, label=plain(label, 80), **style)
            for label, style in zip(curves, styles, strict=False)
        ]
        # The layout would squeeze the first panel to make room for a wide legend.
        legend = all_axes[0].legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1))
        legend.set_in_layout(False)
        all_axes[0].set_title(" ", pad=10 * len(curves))
    keys = [Line2D([], [], ls="--", c="black", label="bound"), *_few_key(every, panels[-1])]
    all_axes[-1].legend(handles=keys, loc="lower right", bbox_to_anchor=(1, 1), ncol=2)
    return figure


def _rows(scenarios: list[Scenario], panels: list[_Panel]) -> Any:
    figure = new_figure(PAGE_INCHES, 1.2 + 0.2 * len(scenarios))
    all_axes = figure.subplots(1, len(panels), sharey=True)
    places = np.arange(len(scenarios))
    for axes, panel in zip(all_axes, panels, strict=True):
        axes.locator_params(axis="x", nbins=4)
        _set_scale(axes, "x", panel, scenarios)
        _draw(axes, "x", panel, places, scenarios, c=BLUE, marker="o", ls="")
        axes.set_xlabel(panel.metric.title.replace("all bursts", "all\nbursts"))
    labels = [s.label for s in scenarios]
    if max(map(len, labels)) > LONGEST_LABEL:  # the page's table has the names
        labels = [", ".join(s.settings.values()) for s in scenarios]
    names = [f"{i + 1}: {plain(text, LONGEST_LABEL)}" for i, text in enumerate(labels)]
    all_axes[0].set_yticks(places, names)
    all_axes[0].set_ylim(places.size - 0.5, -0.5)
    keys = [Line2D([], [], ls="", marker="|", ms=9, c="black", label="bound")]
    keys += _few_key(scenarios, panels[-1])
    all_axes[-1].legend(
        handles=keys, loc="lower right", bbox_to_anchor=(1, 1), ncol=2, columnspacing=0.5
    )
    return figure
