age: 50
sex: male
valuation_date: 2026-12-01
table: ../format-2/projection.csv
rated_age: 60
