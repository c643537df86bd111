"""The limit on a care plan's items."""

from pathlib import Path


def test_a_plan_may_have_500_items_and_their_totals(calc, attempt):
    def plan(items):
        rows = [f"Item {number},{number}" for number in range(1, items + 1)]
        total = items * (items + 1) // 2
        Path("plan.csv").write_text("\n".join(["item,annual_cost", *rows, f"Total,{total}"]))
        return {"relative_risk": 2, "damages": {"discount_rate": 0, "costs": "plan.csv"}}

    result = calc(**plan(500))
    assert len(result["damages"]["costs"]) == 500
    attempt(**plan(501)).refused("plan.csv, line 502", "more than 500 items")
