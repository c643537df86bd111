# A fictional case, with made-up figures.
age: 9
sex: male
valuation_date: 2026-12-01
table: zero.csv
relative_risk: 20
