# A fictional case, with made-up costs in a workbook.
name: Sample R (fictional)
sex: male
age: 10
valuation_date: 2026-12-01
table: us-2024
adjustments:
  - {years: -2, reason: A made-up reason}
damages: {discount_rate: 1%, costs: planner.xlsx}
