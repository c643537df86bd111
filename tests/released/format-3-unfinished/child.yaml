# A lecalc case, from `lecalc new --ask`. After editing it, run `lecalc report` on it.
# Lines that start with # are comments. Keep text inside its quotes, and double any ' in it.

condition: cerebral_palsy
name: 'Sample T (fictional)'
sex: female
table: uk-2022-24
valuation_date: 2026-12-01
date_of_birth: '14 March 2017'

# The person's category in the 2008 cerebral palsy table.
cerebral_palsy:
  motor: rolls_or_sits
  feeding: fed_by_others

# STILL TO ADD. To go on with the questions, leave this file as it is and name it after
# `lecalc new --ask`. Or finish it here, and then delete the line `unfinished` below.
# Remove the # from the next lines, and fill in what is in capitals.
# mortality_schedule:
#   - from_age: 9
#     to_age: 15
#     survival: SHARE OF THOSE ALIVE AT 9 WHO REACH 15, WITH ITS % SIGN
#     source: CITATION
unfinished: 'Add the survival up to age 15, from a study of similar people.'

# To use any of these, remove its # and put in your own.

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

# The answers so far, for `lecalc new --ask`. Delete them if you finish this by hand.
# [["Condition"], "cerebral_palsy", []]
# [["Diagnosis"], "", []]
# [["Name"], "Sample T (fictional)", []]
# [["Sex"], "female", []]
# [["Court"], "", []]
# [["", "Life table"], "other", []]
# [["Other life table"], "uk-2022-24", []]
# [["Valuation date"], "2026-12-01", []]
# [["Date of birth"], "14 March 2017", []]
# [["cerebral_palsy", "Evidence"], "cerebral-palsy-2008", []]
# [["cerebral_palsy", "cerebral-palsy-2008", "Movement"], "rolls_or_sits", []]
# [["cerebral_palsy", "cerebral-palsy-2008", "Feeding"], "fed_by_others", []]
# Checksum: 9966ad5db30221aa
