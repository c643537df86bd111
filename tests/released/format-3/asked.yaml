# A lecalc case, from `lecalc new --ask`. After editing it, run `lecalc report` on it.
# Lines that start with # are comments. Keep text inside its quotes, and double any ' in it.

condition: stroke
name: 'Sample S (fictional)'
sex: female
table: uk-2022-24
valuation_date: 2026-12-01
age: 67

# The study, and the person's group in it.
study_table:
  file: pasted-table.yaml
  groups:
    - group: 'Rankin 2-3'
      weight: 75%
    - group: 'Rankin 4-5'
      weight: 25%

adjustments:
  - percent: -5%
    reason: 'A made-up reason'

date_of_onset: '2 May 2023'

# To use any of these, remove its # and put in your own.

# damages:
#   discount_rate: 0.5%
#   annual_cost: 180000           # or `costs:`, with a list of items or a spreadsheet
#   multiplier: life_table        # or term_certain, or ogden

# court: england_wales            # or scotland, northern_ireland, us_federal
# expert: expert.yaml             # `lecalc new --expert expert.yaml` starts one
