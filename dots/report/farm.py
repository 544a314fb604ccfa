"""The studies of a wind farm, in words and tables."""

from dots.report.catalogue import Found, Rows
from dots.report.document import Document, Table, Units, cell, in_full, number, plural, span

_COLUMNS = ("energy_gwh", "revenue_m", "costs", "tax_m", "capital", "net_m", "discounted_m")


def _percent(bounds: list[float] | None) -> str:
    return span(bounds, 2, 100, "{}%") if bounds else "none"


def _years(bounds: list[float] | None) -> str:
    return " to ".join(dict.fromkeys(f"{end:.0f}" for end in bounds)) if bounds else "not assured"


def farm(rows: Rows, found: Found) -> Document:
    inputs, npv = found["inputs"], found["npv_m"]
    units = Units.of(inputs)
    word = "pays" if npv[0] >= 0 else "does not pay" if npv[1] < 0 else "may or may not pay"
    verdict = [f"The farm {word}: NPV {units.money(*npv, decimals=1)}, IRR {_percent(found['irr'])}."]
    if link := found["link"]:
        verdict.append(f"Its link is {in_full(link['name'])}, owned by {'the developer' if inputs['owner'] == ['developer'] else 'an OFTO'}.")
    if forecast := found["forecast"]:
        verdict.append(
            f"ARMA{tuple(forecast['order'])} forecasts a market price of {units.price(forecast['mean_per_mwh'])} per MWh "
            f"({inputs['forecast_confidence']:.0%} band: {units.price(*forecast['band_per_mwh'])})."
        )
    strike = found["break_even_strike_per_mwh"]
    figures = [
        ["Payback year", _years(found["payback_year"])],
        ["Payback year, discounted", _years(found["discounted_payback_year"])],
        [f"LCOE per MWh, {inputs['first_year']} money", units.price(*found["lcoe_per_mwh"] or [None])],
        [f"Break-even strike price, {inputs['strike_base_year'] or inputs['first_year']} money", units.price(*strike) if strike else "none"],
        ["Best last year of operation", _years(found["best_last_year"])],
    ]
    tables = [
        Table("", ["Figure", "Value"], figures),
        Table("Lifetimes", ["Years", f"NPV, {units.symbol}m", "IRR"], [[str(e["years"]), span(e["npv_m"], 1), _percent(e["irr"])] for e in found["lifetimes"]]),
        Table("Cost of capital", ["From", "Equity", "WACC"], [[str(p["from_year"]), _percent(p["cost_of_equity"]), _percent(p["wacc"])] for p in found["phases"]]),
    ]
    # The worst case is the one to plan on; exports hold both.
    case = rows[0]["case"]
    summed = (
        row | {"costs": row["royalty_m"] + row["transmission_m"] + row["opex_m"], "capital": row["capex_m"] + row["decommissioning_m"]}
        for row in rows
        if row["case"] == case
    )
    yearly = [[str(row["year"]), *(number(row[name], int(name != "energy_gwh")) for name in _COLUMNS)] for row in summed]
    header = ["Year", "GWh", "Revenue", "Running\ncosts", "Tax", "Capital", "Net", "Discounted"]
    tables.append(Table(f"{case.capitalize()} cash flow, {units.symbol}m", header, yearly))
    title = f"{inputs['capacity_mw']:g} MW wind farm, {inputs['years']} years of operation"
    return Document(title, verdict, [table for table in tables if table.rows], found["notes"])


def _optimum(found: Found) -> str:
    return f"{found['turbines']} turbines ({found['overplanting']:+.1%})"


def overplant(rows: Rows, found: Found) -> Document:
    inputs, central, safest = found["inputs"], found["central"], found["gamma_maximin"]
    units = Units.of(inputs)
    saving = 1 - central["lcoe_per_mwh"] / rows[0]["lcoe_per_mwh"]
    verdict = [
        f"At mid-range inputs the LCOE is lowest with {_optimum(central)}: {units.price(central['lcoe_per_mwh'])} per MWh, "
        f"{saving:.2%} less than with {rows[0]['turbines']}.",
        f"The best worst case (Γ-maximin) is with {_optimum(safest)}: at most {units.price(safest['lcoe_per_mwh'])}.",
        f"The link is {in_full(found['link']['name'])}.",
    ]
    listed = [
        [str(r["turbines"]), number(r["overplanting"], 1, 100), *(number(r[f"{n}_gwh"]) for n in ("unconstrained", "constrained"))]
        + [number(r["lcoe_per_mwh"], 2), span((r["lcoe_per_mwh_lower"], r["lcoe_per_mwh_upper"]), 2)]
        + [number(r[f"{n}_per_mwh"], 2) for n in ("median", "cvar")]
        for r in rows
    ]
    header = ["Turbines", "Over\n%", "Free\nGWh", "Capped\nGWh", "LCOE", "Bounds", "Median", "CVaR"]
    risks = [[cell(float(e["risk_weight"])), _optimum(e), number(e["lcoe_per_mwh"], 2)] for e in found["by_risk"]]
    tables = [
        Table(f"Yield, and LCOE in {units.symbol} per MWh", header, listed, ()),
        Table("Optimum of λ CVaR + (1 - λ) median", ["λ", "Optimum", f"{units.symbol} per MWh"], risks, (0, 1)),
    ]
    notes = [f"Median and CVaR (dearest {inputs['tail']:.1%}) are over {inputs['samples']:,} samples, seed {inputs['seed']}."]
    if len(rows) > 1 and rows[-1]["turbines"] in (central["turbines"], safest["turbines"]):
        notes.append("An optimum is at the edge of the search: raise --max-overplanting.")
    return Document(f"{inputs['turbine_mw']:g} MW turbines behind a {inputs['capacity_mw']:g} MW export limit", verdict, tables, notes)


def overplant_grid(rows: Rows, found: Found) -> Document:
    best = [row["overplanting"] for row in rows]
    listed = [
        [*(cell(r[name]) for name in found["varied"]), str(r["turbines"]), number(r["overplanting"], 1, 100), number(r["lcoe_per_mwh"], 2)]
        for r in rows
    ]
    header = [*found["varied"], "Turbines", "Over, %", f"{Units.of(found['inputs']).symbol}/MWh"]
    verdict = [f"The best overplanting runs from {min(best):.1%} to {max(best):.1%}, at mid-range inputs."]
    return Document(f"Overplanting of {plural(len(rows), 'farm')}", verdict, [Table("", header, listed, ())])
