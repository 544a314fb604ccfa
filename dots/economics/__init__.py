"""Money: CAPEX, loans, income, metrics and cash flows."""
