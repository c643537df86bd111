# A fictional case with a life without the event, on bundled studies alone.
# The prevalence of smoking and every cost are made up.
name: Sample K (fictional)
sex: male
date_of_birth: 1974-08-09
date_of_onset: 2022-05-17
valuation_date: 2026-12-01
table: us-2024
diagnosis: Tetraplegia at C6, AIS grade B, after a fall; has smoked daily since the age of 20
study_table: {file: sci-middleton-2012, group: C5-8 ABC}
risk_factors:
  - {name: Smoking, study_table: smoking-2013, group: current smoker, prevalence: 13%}
but_for:
  risk_factors: [Smoking]
reasons:
  - I chose this study because it gives life expectancy by the level and grade of the injury.
    His injury is at C6 and of grade B, which places him in the group C5-8 ABC.
  - He smoked before the fall and had no plan to stop, so I count smoking in both lives.
damages:
  discount_rate: 2%
  currency: USD
  costs:
    - {item: Attendant care, annual_cost: 120000}
    - {item: Powered wheelchair, cost: 24000, every_years: 5}
    - {item: Pension in the lost years, annual_cost: 18000, from_age: 67, during: lost_years}
    - {item: Household services, annual_cost: 4000, during: but_for}
