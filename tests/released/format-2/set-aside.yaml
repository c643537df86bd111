# A fictional case. The rated ages are made up.
name: Sample J (fictional)
sex: female
age: 54
valuation_date: 2026-12-01
table: us-2023-total
rated_age: [61, 65, 70]
source: Three made-up underwriters' letters
