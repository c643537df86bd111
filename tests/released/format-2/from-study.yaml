# A fictional case, on rates from a simulated cohort. docs/studies.md shows how schedule.yaml
# is made.
name: Sample G (fictional)
sex: male
age: 30
valuation_date: 2026-12-01
mortality_schedule: schedule.yaml
table: us-2024
