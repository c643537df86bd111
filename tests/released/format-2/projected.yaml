# A fictional case, on a made-up projection.
name: Sample N (fictional)
sex: female
age: 60
valuation_date: 2026-12-01
table: {file: projection.csv, base_year: 2022, source: A made-up projection}
survival: {share: 62%, years: 10, at_age: 65}
