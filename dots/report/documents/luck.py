"""Simulated lives in words and tables."""

from dots.report.document import (
    Document,
    Found,
    Rows,
    Table,
    Units,
    headline,
    number,
)
from dots.report.documents.tags import key_table, letters


def simulate(rows: Rows, found: Found) -> Document:
    inputs, tags = found["inputs"], letters(rows)
    units = Units.of(inputs)
    verdict = [
        f"{tags[r['id']][0]}, {headline(r['name'])}: at the worst rates, four lives in five earn "
        f"{units.money(r['p10'], r['p90'])}, "
        f"and the chance of a loss is {r['chance_of_loss']:.1%}."
        for r in rows
        if (r["case"], r["quantity"]) == ("worst", "npv_m")
    ]

    def table(quantity: str, title: str, loss: str, decimals: int, scale: float) -> Table:
        figures = [
            [
                tags[r["id"]][0],
                r["case"],
                *(number(r[name], decimals, scale) for name in ("exact", "mean")),
                number(r["mean_standard_error"], decimals + 1, scale),
                *(number(r[name], decimals, scale) for name in ("p10", "p50", "p90", "cvar")),
                number(r["chance_of_loss"], 1, 100),
            ]
            for r in rows
            if r["quantity"] == quantity
        ]
        return Table(
            title,
            ["", "Rates", "Exact", "Mean", "s.e.", "P10", "P50", "P90", "CVaR", loss],
            figures,
            (0, 1),
        )

    tables = [
        table("npv_m", f"Whole-life OFTO NPV, {units.symbol}m", "Loss, %", 1, 1),
        table("availability", "Yearly availability, %", "Penalty, %", 2, 100),
    ]
    notes = [
        "P10 is the value that a tenth of outcomes fall below. CVaR is the mean of the worst "
        f"{inputs['tail']:.1%}.",
        f"A year is penalised below {inputs['availability_target']:.1%}. --format json has every "
        "standard error.",
    ]
    return Document(
        f"Luck over {inputs['samples']:,} simulated lives (seed {inputs['seed']})",
        verdict,
        [*tables, key_table(tags)],
        notes,
    )
