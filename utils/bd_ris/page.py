# SPDX-License-Identifier: GPL-2.0-or-later
"""Lays out the report as one HTML page that needs no other file."""

import base64
import math
import re
from collections.abc import Collection, Iterable, Sequence
from html import escape
from typing import Any

from .comparison import Comparison
from .diagnosis import diagnose
from .drawing import COLUMN_INCHES, Plot, render
from .metrics import FEW_FIXES, METRIC, Estimate, Metric, Sums, pool
from .replay import replay
from .runs import Run, settings_of

SIGNATURE = "<!DOCTYPE html>\n<!-- bd-ris report -->\n"
MOST_TABLE_ROWS = 1000

_GROUPS = {
    "Over all bursts, where a miss counts as an infinite error": "fix_share within_20cm_share "
    "within_1m_share within_3m_share all_p50_m all_p90_m all_p95_m",
    "The fixes, each from one burst": "position_rmse_m position_bound_m position_bias_m "
    "position_ratio position_sigma_m position_median_m position_p95_m",
    "The track, in the bursts with a fix, and coasting through those without": "track_rmse_m "
    "track_sigma_m track_ratio coasting_share coasting_rmse_m coasting_sigma_m",
    "The angles": "angle_share angle_rmse_rad angle_bound_rad angle_ratio",
}
# These are shown only where they say something: not the bias of free space, for one.
_OPTIONAL = ("position_bias", "position_sigma", "track", "coasting")
_IN_TABLES = (
    "fix_share within_20cm_share within_1m_share within_3m_share all_p50_m all_p90_m "
    "position_rmse_m position_bound_m position_bias_m position_ratio track_rmse_m track_ratio "
    "angle_rmse_rad angle_ratio"
)

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 1080px; margin: 1.2em auto; padding: 0 1em; }
h1 { font-size: 1.5em; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin: 1.2em 0 .3em; }
p { margin: .4em 0; }
figure { margin: 0; flex: 1 1 100%; }
figure.narrow { flex: 1 1 360px; max-width: 540px; }
h3 { font-size: 13px; margin: .8em 0 .2em; }
img, canvas { width: 100%; }
canvas { border: 1px solid #ddd; box-sizing: border-box; }
.controls { display: flex; flex-wrap: wrap; gap: .6em; align-items: center; margin: .3em 0; }
.controls input { flex: 1; }
.controls button { width: 5em; }
.controls select { max-width: 12em; }
output { font-size: 13px; font-variant-numeric: tabular-nums; min-width: 15em; }
figcaption, small, dt, .note { color: #555; font-size: 13px; }
.plots { display: flex; flex-wrap: wrap; column-gap: 1.5em; }
.warning { background: #fff1d6; border-left: 4px solid #e69f00; padding: .5em .8em; }
.warning ul { margin: .2em 0; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(140px, 1fr)); gap: .5em;
     margin: 0; }
dl div { background: #f3f6f9; padding: .4em .6em; display: grid; align-content: space-between; }
dd { margin: 0; font-size: 1.3em; }
.scroll { overflow: auto; max-height: 42em; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .25em .6em;
         border-bottom: 1px solid #ddd; }
th { position: sticky; top: 0; background: #fff; vertical-align: bottom; }
code { white-space: nowrap; }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
td small { display: block; font-size: 11px; }
"""


class _Markup(str):
    """Text that is HTML already. Anything else is escaped."""


def page(
    name: str,
    rows: list[dict[str, Any]],
    sums: dict[int, Sums],
    run: Run,
    plots: list[Plot],
    comparison: Comparison,
    comparison_plot: Plot | None,
) -> str:
    """The report on database `name`, with `run` in detail."""
    shown = run.row
    facts = {key: shown[key] for key in ("program", "status", "started_at", "seed", "run_number")}
    facts |= {key: shown[key] for key in ("version", "ns3_version", "sqlite_version")}
    settings = sorted(settings_of(shown).items(), key=lambda item: ("::" in item[0], item[0]))
    columns = _telling(_IN_TABLES, sums.values())
    parts = [
        SIGNATURE + '<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(name)}: bd-ris report</title><style>{_STYLE}</style></head><body>",
        f"<h1>{escape(name)}: run {shown['run_id']}</h1>",
        _headline(shown, sums[shown["run_id"]], len(rows)),
        _diagnosis(run),
        _cards(sums[shown["run_id"]]),
        '<div class="plots">' + "".join(map(_figure, plots)) + "</div>",
        replay(run),
        _figure(comparison_plot) if comparison_plot else "<h2>Runs compared</h2>",
        _scenarios(comparison, columns),
        "<h2>Runs</h2>",
        _runs(rows, sums, comparison, columns),
        f"<h2>Settings of run {shown['run_id']}</h2>",
        _table(("Name", "Value"), [*facts.items(), *((k, _verbatim(v)) for k, v in settings)]),
        "</body></html>\n",
    ]
    return "\n".join(parts)


def _verbatim(text: str) -> str:
    return _Markup(f"<pre>{escape(text)}</pre>") if "\n" in text else text


def _telling(names: str, runs: Collection[Sums]) -> list[Metric]:
    """The metrics with these names, without the optional ones that are nothing in every run."""
    return [
        METRIC[name]
        for name in names.split()
        if not name.startswith(_OPTIONAL) or any(run[name][0] > 0 for run in runs)
    ]


def _value(metric: Metric, estimate: Estimate) -> _Markup:
    return _Markup(_number(metric, estimate.value) + ("&nbsp;†" if estimate.few else ""))


def _number(metric: Metric, value: float) -> str:
    if math.isnan(value):
        return "n/a"
    if math.isinf(value):
        return "no fix"
    scaled = value * metric.scale
    if metric.most == 1:
        # Rounded down, as in the programs' summary: one miss in a million must not read as 100%.
        return "100" if value == 1 else f"{math.floor(100 * scaled + 1e-9) / 100:.2f}"
    return f"{scaled:,.0f}" if scaled >= 999.5 else f"{scaled:#.3g}".rstrip(".")


def _interval(metric: Metric, estimate: Estimate) -> _Markup:
    text: str = _value(metric, estimate)
    if math.isfinite(estimate.low):
        text += (
            f"<small>{_number(metric, estimate.low)} to {_number(metric, estimate.high)}</small>"
        )
    return _Markup(text)


def _headline(row: dict[str, Any], sums: Sums, runs: int) -> str:
    html = f"<p>{escape(row['program'])}, {row['bursts']:,} bursts."
    if runs > 1:
        html += f" The database holds {runs:,} runs; <code>--run=ID</code> shows another."
    html += "</p>"
    if not row["finished"]:
        html += (
            f'<p class="warning">This run is {escape(row["status"])}: '
            "the figures cover only what it saved.</p>"
        )
    for kind, unit, what in ("position", "m", "fixes"), ("angle", "rad", "angle estimates"):
        unbounded = sums[f"{kind}_rmse_{unit}"][1] - sums[f"{kind}_bound_{unit}"][1]
        if unbounded:
            html += (
                f'<p class="warning">{unbounded:,} {what} have no finite bound. They count in the '
                "RMSE, but not in the bound or the ratio.</p>"
            )
    return html


def _diagnosis(run: Run) -> str:
    diagnosis = diagnose(run)
    if not diagnosis:
        return ""
    html = f"<b>Why {'bursts gave no fix' if run.targets else 'there were no bursts'}</b>"
    if diagnosis.shares:
        items = (
            f"<li>{kind}: {_number(METRIC['fix_share'], share)}% of all bursts</li>"
            for kind, share in diagnosis.shares.items()
        )
        html += f"<ul>{''.join(items)}</ul><b>The likeliest remedy</b>"
    remedy = re.sub(r"--[\w=]+", r"<code>\g<0></code>", escape(diagnosis.remedy))
    return f'<div class="warning" id="diagnosis">{html}<p>{remedy}</p></div>'


def _cards(sums: Sums) -> str:
    html = ""
    for heading, names in _GROUPS.items():
        cards = "".join(
            f"<div><dt>{m.title}</dt><dd>{_value(m, pool(m, [sums]))}</dd></div>"
            for m in _telling(names, [sums])
        )
        html += f"<h3>{heading}</h3><dl>{cards}</dl>" if cards else ""
    if "†" in html:
        html += f'<p class="note">† An RMSE {FEW_FIXES}. It leaves out the hard positions.</p>'
    return html


def _figure(plot: Plot) -> str:
    image = base64.b64encode(render(plot, "png")).decode()
    narrow = ' class="narrow"' if plot.figure.get_figwidth() <= COLUMN_INCHES else ""
    return (
        f'<figure id="{plot.name}"{narrow}><h2>{plot.title}</h2>'
        f'<img alt="{plot.title}" src="data:image/png;base64,{image}">'
        f"<figcaption>{escape(plot.caption)}</figcaption></figure>"
    )


def _scenarios(comparison: Comparison, columns: list[Metric]) -> str:
    note = (
        "A scenario pools the complete runs that differ only in their random numbers. Intervals "
        f"(95%) need two such runs or more. † marks an RMSE {FEW_FIXES}."
    )
    if comparison.left_out:
        note += f" Runs left out: {len(comparison.left_out):,}; the next table says why."
    lines = [
        (i + 1, s.label, len(s.run_ids), *(_interval(m, s.estimates[m.name]) for m in columns))
        for i, s in enumerate(comparison.scenarios)
    ]
    heads = ("Scenario", "Settings", "Runs", *(metric.title for metric in columns))
    return f'<p class="note">{note}</p>' + _table(heads, lines)


def _runs(
    rows: list[dict[str, Any]], sums: dict[int, Sums], comparison: Comparison, columns: list[Metric]
) -> str:
    places = {run_id: f"none: {reason}" for run_id, reason in comparison.left_out.items()}
    for i, scenario in enumerate(comparison.scenarios):
        places |= dict.fromkeys(scenario.run_ids, str(i + 1))
    lines = [
        (
            row["run_id"],
            places[row["run_id"]],
            row["run_number"],
            f"{row['bursts']:,}",
            *(_value(m, pool(m, [sums[row["run_id"]]])) for m in columns),
        )
        for row in rows
    ]
    return _table(("Run", "Scenario", "RngRun", "Bursts", *(m.title for m in columns)), lines)


def _table(heads: Iterable[str], lines: Sequence[Iterable[object]]) -> str:
    def row(tag: str, cells: Iterable[object]) -> str:
        texts = (cell if isinstance(cell, _Markup) else escape(str(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>\n"

    body = "".join(row("td", line) for line in lines[:MOST_TABLE_ROWS])
    html = f'<div class="scroll"><table>{row("th", heads)}{body}</table></div>'
    if len(lines) > MOST_TABLE_ROWS:
        html += (
            f'<p class="note">The first {MOST_TABLE_ROWS:,} of {len(lines):,}; --csv has all.</p>'
        )
    return html
