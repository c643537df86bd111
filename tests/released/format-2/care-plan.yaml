# A fictional case, with made-up costs in a sheet.
name: Sample K (fictional)
sex: male
age: 18
valuation_date: 2026-12-01
table: uk-projected-2024
court: scotland
percent_of_normal: 50% to 60%
damages: {multiplier: ogden, costs: plan.csv}
