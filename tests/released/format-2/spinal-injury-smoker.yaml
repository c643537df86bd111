# A fictional case, on bundled studies alone. The prevalence of smoking is made up.
name: Sample H (fictional)
sex: male
age: 38
valuation_date: 2026-12-01
diagnosis: Tetraplegia at C6, AIS grade B, four years after the injury; smokes daily
study_table: {file: sci-middleton-2012, group: C5-8 ABC}
risk_factors:
  - {name: Smoking, study_table: smoking-2013, group: current smoker, prevalence: 13%}
table: us-2024
