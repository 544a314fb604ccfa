"""The studies of a link, in words and tables."""

from dots.report.catalogue import Found, Rows
from dots.report.document import CRITERIA, SPENDING, Document, Table, Units, cell, headline, in_full, number, plural, sentence, span, stacked
from dots.settings.values import flag_of
from dots.studies.metrics import METRICS, Metric

_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
SITE_MARKS = {"hvac": "A", "hvdc": "D", "undecided": "?", "no design": "."}


def letters(rows: Rows, *first: dict[str, str]) -> dict[str, tuple[str, str]]:
    """A short tag and the name of each verdict, by id."""
    names = {row["id"]: row["name"] for row in (*first, *rows)}
    return {key: (_LETTERS[n % 26] + str(n // 26 or ""), name) for n, (key, name) in enumerate(names.items())}


def _key(tags: dict[str, tuple[str, str]]) -> Table:
    return Table("", ["Pick", "Verdict"], [[tag, in_full(name)] for tag, name in tags.values()], (0, 1))


def sensitivity(rows: Rows, found: Found) -> Document:
    metric, units, base = Metric(**found["metric"]), Units.of(found["inputs"]), found["base"]
    tags = letters([*rows, *({"id": f["to"], "name": f["to_name"]} for f in found["flips"])], base)
    start = units.figure(metric, base["base_pick_lower"], base["base_pick_upper"])
    verdict = [f"As given: {in_full(base['name'])}, at {start}."]
    changed = list(dict.fromkeys(row["setting"] for row in rows if row["flipped"]))
    verdict.append(f"The verdict changes with: {', '.join(changed)}." if changed else "The verdict holds at every value tried.")
    listed = [
        [row["setting"] * (n == 0 or row["setting"] != rows[n - 1]["setting"]), cell(row["value"]), tags[row["id"]][0]]
        + [span((row[f"{key}_lower"], row[f"{key}_upper"]), metric.decimals, metric.scale) for key in (metric.key,)]
        for n, row in enumerate(rows)
    ]
    flips = [[f["setting"], f"{sum(f['between']) / 2:.3g}", f"{tags[f['from']][0]} to {tags[f['to']][0]}"] for f in found["flips"]]
    tables = [Table("", ["Setting", "Value", "Pick", units.heading(metric)], listed, (0, 2))]
    tables += [Table("Where the verdict flips", ["Setting", "At about", "Pick"], flips, (0, 2))] * bool(flips)
    worst = ", ".join(f"{name} {cell(value)}" for name, value in found["worst_case"].items())
    notes = [f"The worst case sets {worst}."] * bool(worst and len(found["varied"]) > 1)
    return Document(f"Sensitivity of {metric.label}", verdict, [*tables, _key(tags)], notes)


def decision_map(rows: Rows, found: Found) -> Document:
    down, across = found["varied"]
    tags = letters(rows)
    marks = {(cell(r[down]), cell(r[across])): tags[r["id"]][0] + "*" * ("," not in r["rivals"]) for r in rows}
    columns = list(dict.fromkeys(x for _, x in marks))
    grid = [[y, *(marks[y, x] for x in columns)] for y in dict.fromkeys(y for y, _ in marks)]
    shares = {key: sum(row["id"] == key for row in rows) for key in tags}
    top = max(shares, key=shares.__getitem__)
    verdict = [f"{in_full(tags[top][1])} is picked at {shares[top]} of {plural(len(rows), 'point')}."]
    tables = [
        Table(f"{down} down, {across} across", ["", *columns[n : n + 9]], [[row[0], *row[n + 1 : n + 10]] for row in grid], range(10))
        for n in range(0, len(columns), 9)
    ]
    note = "* Interval dominance rules out every other kind of option there."
    return Document(f"Decision map on {found['metric']['label']}", verdict, [*tables, _key(tags)], [note])


def simulate(rows: Rows, found: Found) -> Document:
    inputs, tags = found["inputs"], letters(rows)
    units = Units.of(inputs)
    verdict = [
        f"{tags[r['id']][0]}, {headline(r['name'])}: at the worst rates, four lives in five earn {units.money(r['p10'], r['p90'])}, "
        f"and the chance of a loss is {r['chance_of_loss']:.1%}."
        for r in rows
        if (r["case"], r["quantity"]) == ("worst", "npv_m")
    ]

    def table(quantity: str, title: str, loss: str, decimals: int, scale: float) -> Table:
        figures = [
            [tags[r["id"]][0], r["case"], *(number(r[name], decimals, scale) for name in ("exact", "mean"))]
            + [number(r["mean_standard_error"], decimals + 1, scale)]
            + [*(number(r[name], decimals, scale) for name in ("p10", "p50", "p90", "cvar")), number(r["chance_of_loss"], 1, 100)]
            for r in rows
            if r["quantity"] == quantity
        ]
        return Table(title, ["", "Rates", "Exact", "Mean", "s.e.", "P10", "P50", "P90", "CVaR", loss], figures, (0, 1))

    tables = [
        table("npv_m", f"Whole-life OFTO NPV, {units.symbol}m", "Loss, %", 1, 1),
        table("availability", "Yearly availability, %", "Penalty, %", 2, 100),
    ]
    notes = [
        f"P10 is the value that a tenth of outcomes fall below. CVaR is the mean of the worst {inputs['tail']:.1%}.",
        f"A year is penalised below {inputs['availability_target']:.1%}. --format json has every standard error.",
    ]
    return Document(f"Luck over {inputs['samples']:,} simulated lives (seed {inputs['seed']})", verdict, [*tables, _key(tags)], notes)


def sweep(rows: Rows, found: Found) -> Document:
    inputs = found["inputs"]
    metric, distances = METRICS[inputs["metric"]], inputs["distances_km"]

    def break_even(each: Found) -> str:
        low, high = each["distance_km"]
        if not each["contested"]:
            return "no contest"
        if low and high:
            return f"{low:g} to {high:g}"
        if high:
            return f"below {high:g}"
        return f"above {low:g}" if low else "undecided"

    def strip(capacity_mw: float) -> str:
        marks = (SITE_MARKS[r["verdict"]] for r in rows if r["capacity_mw"] == capacity_mw)
        return (" " if len(distances) <= 22 else "").join(marks)

    listed = [[f"{e['capacity_mw']:g}", strip(e["capacity_mw"]), break_even(e), cell(e["first_hvdc_pick_km"]) or "-"] for e in found["break_even"]]
    counts = {word: sum(row["verdict"] == word for row in rows) for word in SITE_MARKS}
    verdict = [
        f"On {metric.label}, HVAC surely wins at {plural(counts['hvac'], 'site')} and HVDC at {counts['hvdc']}. "
        f"The evidence cannot decide at {counts['undecided']}" + f", and {counts['no design']} have no design" * bool(counts["no design"]) + "."
    ]
    if len(listed) == 1 and found["break_even"][0]["contested"] and any(found["break_even"][0]["distance_km"]):
        verdict.append(f"The break-even distance is {listed[0][2]} km.")
    header = ["MW", f"Verdict from {distances[0]:g} to {distances[-1]:g} km", "Break-even\nkm", "HVDC pick\nfrom km"]
    notes = [
        "A: HVAC surely wins.  D: HVDC surely wins.  ?: undecided.  .: no design.",
        f"The pick is by {CRITERIA[inputs['criterion']]}. --format csv gives each site's design.",
        *[SPENDING] * (inputs["metric"] == "npv"),
        *[f"{plural(found['resumed'], 'site')} came from the checkpoint."] * bool(found["resumed"]),
    ]
    return Document(f"Sweep of {plural(len(rows), 'site')}", verdict, [Table("", header, listed, (1,))], notes)


def portfolio(rows: Rows, found: Found) -> Document:
    inputs, solver = found["inputs"], found["solver"]
    metric, units = METRICS[inputs["metric"]], Units.of(inputs)

    def limit_name(name: str) -> str:
        setting, _, landfall = name.partition(".")
        return f"{flag_of(setting)} {landfall}".strip()

    binding = [limit_name(limit["name"]) for limit in found["limits"] if limit["binds"]]
    verdict = [
        f"Total {metric.label}: {units.figure(metric, *found['total'])}, for a CAPEX of {units.money(found['capex_m'])}.",
        f"The limits that bind: {', '.join(binding)}." if binding else "No shared limit binds.",
    ]
    farms = [
        [f"{r['farm']}\n{r['capacity_mw']:g} MW, {r['distance_km']:g} km", stacked(r["name"]), number(r["capex_m"])]
        + [span((r[f"{metric.key}_lower"], r[f"{metric.key}_upper"])).replace(" to ", "\nto "), number(r["given_up"], 1)]
        for r in rows
    ]
    unit = units.unit(metric)
    limits = [
        [limit_name(each["name"]), number(each["limit"]), number(each["used"]), number(each["cost"], 1) if each["binds"] else "-"]
        for each in found["limits"]
    ]
    tables = [Table("", ["Farm", "Design (ratings in MW)", f"CAPEX\n{units.symbol}m", f"Range\n{unit}", f"Given\nup, {unit}"], farms, (0, 1))]
    tables += [Table("Shared limits", ["Limit", "Allowed", "Used", f"Gain if lifted, {unit}"], limits)] * bool(limits)
    notes = [
        f"Solver: {solver['status']}, gap {number(solver['gap'], 3)} {unit}, {solver['seconds']:.2f} s.",
        "Given up is what a farm loses against its own best design.",
        *[SPENDING] * (inputs["metric"] == "npv"),
    ]
    if any(limit["status"] != "optimal" for limit in found["limits"]):
        notes.append("Some gains hit the time limit, and may be larger.")
    return Document(f"Portfolio of {plural(len(rows), 'farm')}, by {CRITERIA[inputs['criterion']]}", verdict, tables, notes)


def factors(rows: Rows, found: Found) -> Document:
    units = Units.of(found["inputs"])
    verdict = [
        f"A = {units.symbol}{found['a_per_kw']:,.0f} per kW of no-load loss. B = {units.symbol}{found['b_per_kw']:,.0f} per kW of load loss. "
        f"C = {units.symbol}{found['c_per_kwh_year']:.3g} per kWh a year not delivered."
    ]
    if len(rows) > 1:
        gap = units.money(rows[1]["evaluated_cost_m_upper"] - rows[0]["evaluated_cost_m_upper"], decimals=3)
        verdict.insert(0, f"{sentence(rows[0]['name'])} has the lowest evaluated cost, by {gap}.")
    wind = [["Capacity factor", number(found["capacity_factor"], 3)], ["Loss factor", number(found["loss_factor"], 3)]]
    wind += [[f"Capacity factor if held to {float(limit):.0%}", number(v, 3)] for limit, v in found["constrained_capacity_factor"].items()]
    options = [
        [r["name"], *(number(r[name], 3) for name in ("capex_m", "no_load_cost_m", "load_cost_m"))]
        + [span((r[f"{name}_lower"], r[f"{name}_upper"]), 3) for name in ("outage_cost_m", "evaluated_cost_m")]
        for r in rows
    ]
    cables = [
        [c["id"], cell(c["voltage_kv"]), number(c["limit_a"]), ", ".join(span(r) for r in c["economic_ranges_a"]) or "never"]
        for c in found["cables"]
    ]
    tables = [
        Table(f"Evaluated cost, {units.symbol}m", ["Option", "CAPEX", "No-load", "Load", "Outages", "Total"], options),
        Table("Wind regime", ["", "Value"], wind),
        Table("Economic range of full-load current", ["Cable", "kV", "Limit, A", "Cheapest at, A"], cables),
    ]
    notes = ["Economic current ranges need cables with electrical data: try --catalogue uk-2021."] * (not cables and not rows)
    return Document("Evaluation factors", verdict, [table for table in tables if table.rows], notes)
