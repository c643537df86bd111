# A fictional case, with made-up figures.
age: 50
sex: male
valuation_date: 2026-12-01
table: us-2024
relative_risk: +100%
