# A fictional case, with made-up counts.
name: Sample O (fictional)
sex: male
age: 40
valuation_date: 2026-12-01
table: uk-2022-24
relative_risk: {observed: 120, expected: 54.5, at_age: 30 to 49}
