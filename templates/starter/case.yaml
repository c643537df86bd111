# A lecalc case. Lines that start with # are comments: remove the # to use one.
# The figures below are placeholders. Replace them, then run:
#   lecalc check case.yaml
#   lecalc report case.yaml

name: Example claimant (fictional)
sex: male                         # male or female
age: 30                           # or: date_of_birth: 1996-03-14
# valuation_date: 2026-12-01      # default: today
table: us                         # us, uk, uk-projected, uk-ogden8, an id from `lecalc tables`, or a file
# diagnosis: In your own words
# condition: spinal_cord_injury   # cerebral_palsy, brain_injury, diabetes, other, ...

# The evidence. Keep one kind.
mortality_rate:                   # deaths per person-year, now
  value: 0.012                    # or 1.2%, or 12 per 1000
  ci: [0.009, 0.016]              # its 95% limits, if the source gives them
  source: Placeholder, not from any study

# cerebral_palsy:
#   motor: rolls_or_sits          # cannot_lift_head, lifts_head, rolls_or_sits, walks_unaided
#   feeding: fed_by_others        # tube_fed, fed_by_others, self_feeds

# study_table: {file: sci-middleton-2012, group: C5-8 ABC}   # or your own study's file
# relative_risk: 2.5
# percent_of_normal: 44%
# life_expectancy: {value: 29, source_normal: 66, source: The study's citation}

# Other risks, on top of the evidence. `lecalc tables` lists the bundled studies.
# risk_factors:
#   - {name: Smoking, study_table: smoking-2013, prevalence: 13%}

# Your judgement, each step with its reason.
# adjustments:
#   - percent: -5
#     reason: Why this person differs from the study's average

# damages:
#   discount_rate: 0.5%
#   annual_cost: 180000           # or `costs:`, with a list of items or a spreadsheet
#   multiplier: life_table        # or term_certain, or ogden

# court: england_wales            # or scotland, northern_ireland, us_federal
# expert: expert.yaml             # `lecalc new --expert expert.yaml` starts one
