# A fictional case, with made-up figures.
age: 20
sex: male
valuation_date: 2026-12-01
table: us-2024
mortality_schedule:
  - {from_age: 15, to_age: 20, cumulative_survival: 90%, ci: [84.9%, 93.4%]}
  - {from_age: 20, to_age: 25, cumulative_survival: 80%, ci: [73.8%, 84.9%]}
