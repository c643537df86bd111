# A fictional case, with made-up figures.
age: 15
sex: male
valuation_date: 2026-12-01
table: us-2024
mortality_schedule:
  - {from_age: 15, to_age: 20, deaths: 15, person_years: 600}
  - {from_age: 20, to_age: 25, deaths: 15, person_years: 600}
  - {from_age: 25, to_age: 30, deaths: 15, person_years: 600}
  - {from_age: 30, to_age: 35, deaths: 15, person_years: 600}
  - {from_age: 35, to_age: 40, deaths: 15, person_years: 600}
  - {from_age: 40, to_age: 45, deaths: 15, person_years: 600}
damages: {discount_rate: 1%, annual_cost: 100000}
