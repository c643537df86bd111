# Written by `lecalc fit`. A case names this file as its mortality_schedule.
mortality_schedule:
- from_age: 30
  to_age: 35
  rate: 0.026601
  ci: [0.0191815, 0.0368903]
- from_age: 35
  to_age: 40
  rate: 0.0278569
  ci: [0.0195358, 0.0397223]
- from_age: 40
  to_age: 45
  rate: 0.0213456
  ci: [0.0131185, 0.0347322]
study:
  file: simulated-cohort.csv
  fingerprint: 118f88f5b34b1558feafb679fa07cd83a377915d3ac4da0c71bfe9ab650a1d64
  source: A simulated cohort
  subjects: 1500
  deaths: 281
  person_years: 13159.64
  dropped: 0
  profile: age = 30; sex = male; feeding = tube; mobility = partial
  sex: male
  confidence: 0.95
  proportional_hazards_p: 0.798611
  terms:
  - {name: 'age: each rise of 1', hazard_ratio: 1.03247, lower: 1.02186, upper: 1.04319}
  - {name: 'sex: male against female', hazard_ratio: 1.47196, lower: 1.1558, upper: 1.87461}
  - {name: 'feeding: tube against oral', hazard_ratio: 2.03145, lower: 1.58868, upper: 2.59763}
  - {name: 'mobility: none against full', hazard_ratio: 3.67755, lower: 2.67697, upper: 5.05212}
  - {name: 'mobility: partial against full', hazard_ratio: 1.5545, lower: 1.08953, upper: 2.21789}
  correlations:
  - [1.0, 0.7104, 0.5133]
  - [0.7104, 1.0, 0.4775]
  - [0.5133, 0.4775, 1.0]
