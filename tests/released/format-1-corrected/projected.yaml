# A fictional case, with made-up figures.
age: 50
sex: male
valuation_date: 2026-12-01
table: uk-projected-2024
mortality_rate: {value: 0.04, at_age: 70}
