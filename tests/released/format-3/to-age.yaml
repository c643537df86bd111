# A fictional case. The ages and the cost are made up.
name: Sample P (fictional)
sex: female
date_of_birth: 2015-06-01
valuation_date: 2026-12-01
table: uk-ogden8
court: scotland
life_expectancy: to age 28 to 30
but_for: normal
damages: {annual_cost: 150000}
reasons: This is a made-up reason.
leave_out: [workings, comparison, sensitivity, life_table, glossary]
