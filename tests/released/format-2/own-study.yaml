# A fictional case. The study and the ratios are made up.
name: Sample M (fictional)
sex: female
age: 45.5
valuation_date: 2026-12-01
table: us-2024
study_table:
  file: expectancies.yaml
  groups: [{group: mild, weight: 30%}, {group: severe, weight: 70%}]
risk_factors:
  - {name: First, relative_risk: 1.4 (1.1-1.8), combine: multiply, method: rr}
  - {name: Second, excess_death_rate: 0.002, from_age: 50, to_age: 70}
