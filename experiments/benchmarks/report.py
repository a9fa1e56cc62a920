"""The results as Markdown and as a plot."""

import re
import statistics

from experiments.benchmarks.harness import OURS

_SECTION = re.compile(r"(<!-- results -->\n).*(<!-- end of results -->)", re.DOTALL)


def _figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _scaled(value, units):
    size, unit = next(((size, unit) for size, unit in units if value >= size), units[-1])
    return f"{_figure(value / size)} {unit}"


def duration(seconds):
    return _scaled(seconds, [(1, "s"), (1e-3, "ms"), (1e-6, "µs")])


def _memory(count):
    return _scaled(count, [(1e6, "MB"), (1e3, "kB")]) if count else ""


def _time(times):
    if not times:
        return ""
    spread = (times["high"] - times["low"]) / 2 / times["median"]
    return duration(times["median"]) + (f" ± {spread:.0%}" if times["samples"] > 1 else "")


def _median(contender):
    return contender["seconds"]["1"]["median"]


def _ratio(speedup, target):
    return f"{_figure(speedup)}× as fast" if target["wanted"] >= 1 else f"{_figure(1 / speedup)}× the {target['of']}"


def _table(header, rows):
    return [f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]]


def _groups(workloads):
    """Each group of targets as a workload with one, whose speedup is their geometric mean."""
    groups = {}
    for target in (target for workload in workloads for target in workload["targets"] if "group" in target):
        groups.setdefault(target["group"], []).append(target)
    for title, targets in groups.items():
        speedups = [target["speedup"] for target in targets]
        mean = statistics.geometric_mean(speedups) if all(speedups) else None
        yield {"title": title, "targets": [targets[0] | {"wanted": targets[0]["group_wanted"], "speedup": mean}]}


def _targets(workloads):
    for workload in [*_groups(workloads), *workloads]:
        for target in workload["targets"]:
            wanted, speedup = target["wanted"], target["speedup"]
            if speedup is None:
                measured, verdict = "not measured", ""
            else:
                measured, verdict = _ratio(speedup, target), "yes" if speedup >= wanted else "**no**"
            pair = f"{target['ours']} against {target['peer']}"
            yield [workload["title"], pair, _ratio(wanted, target), measured, verdict]


def _times(workloads, threads):
    for workload in workloads:
        title = workload["title"]
        for name, result in workload["contenders"].items():
            yield [title, name, *(_time(result["seconds"].get(str(n))) for n in threads), _memory(result["peak_bytes"])]
            title = ""
        for name, reason in workload["skipped"].items():
            yield ["", name, f"skipped: {reason}", *[""] * len(threads)]


def _losses(workloads):
    """Each peer that does the same job faster than the fastest of ours, on one thread."""
    for workload in workloads:
        medians = {name: _median(result) for name, result in workload["contenders"].items()}
        ours = min(seconds for name, seconds in medians.items() if name.startswith(OURS))
        rivals = {name: medians[name] for name, result in workload["contenders"].items() if result["answers"]}
        winners = [f"{name} ({_figure(ours / seconds)}×)" for name, seconds in rivals.items() if seconds < ours]
        if winners:
            yield f"- {workload['title']}: {', '.join(winners)}."


def markdown(results):
    workloads, threads = results["workloads"], results["threads"]
    columns = [f"{count} thread{'s' * (count > 1)}" for count in threads]
    parts = [
        [f"{'CPU' if results['cpu_time'] else 'Wall-clock'} times on {results['machine']}."],
        _table(["Workload", "Comparison", "Target", "Measured", "Met"], _targets(workloads)),
        _table(["Workload", "Contender", *columns, "Peak memory"], _times(workloads, threads)),
    ]
    if losses := list(_losses(workloads)):
        parts += [["Faster than Sutra on one thread:"], losses]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def update_page(path, results):
    """Rewrite the part of a page between `<!-- results -->` and `<!-- end of results -->`."""
    text, found = _SECTION.subn(lambda match: match[1] + markdown(results) + match[2], path.read_text("utf-8"))
    if not found:
        raise ValueError(f"{path} has no place for the results")
    path.write_text(text, "utf-8")


def plot(results, path):
    from matplotlib.figure import Figure

    # Where all the contenders are ours, they differ in size and not in speed.
    workloads = [w for w in results["workloads"] if not all(name.startswith(OURS) for name in w["contenders"])]
    workloads = workloads or results["workloads"]
    heights = [len(workload["contenders"]) + 0.5 for workload in workloads]
    figure = Figure(figsize=(8, 0.2 * sum(heights) + 0.3 * len(heights) + 0.5), layout="constrained")
    panels = figure.subplots(len(workloads), squeeze=False, sharex=True, height_ratios=heights)[:, 0]
    for axes, workload in zip(panels, workloads, strict=True):
        contenders = workload["contenders"]
        fastest = min(map(_median, contenders.values()))
        for row, (name, result) in enumerate(contenders.items()):
            low, median, high = (result["seconds"]["1"][key] / fastest for key in ("low", "median", "high"))
            colour = "#c2410c" if name.startswith(OURS) else "#64748b"
            axes.errorbar(median, row, xerr=[[median - low], [high - median]], fmt="o", color=colour, markersize=5)
            label = duration(_median(result))
            axes.annotate(label, (high, row), (6, 0), textcoords="offset points", va="center", fontsize=8)
        axes.set_yticks(range(len(contenders)), list(contenders), fontsize=8)
        axes.set(xscale="log", ylim=(len(contenders) - 0.4, -0.6))
        axes.set_title(workload["title"], loc="left", fontsize=9)
        axes.grid(axis="x", color="#e2e8f0")
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlim(0.85, panels[-1].get_xlim()[1] * 2)
    panels[-1].set_xlabel("time on one thread, as a multiple of the fastest (median and quartiles)", fontsize=9)
    figure.savefig(path, dpi=110)
