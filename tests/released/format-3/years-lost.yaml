# A fictional case, on a made-up table by year of birth.
name: Sample Q (fictional)
sex: male
date_of_birth: 1961-03-01
valuation_date: 2026-12-01
table: {file: cohorts.csv, source: A made-up cohort table}
years_lost: 5 (3 to 7)
leave_out: [workings, comparison, sensitivity, life_table, glossary]
