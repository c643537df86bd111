citation: Jha et al. 21st-century hazards of smoking and benefits of cessation in the United States. N Engl J Med 2013;368:341-50
population: People in the United States, aged 25 to 79
compared_with: people who never smoked
measure: relative_risk
confidence: 99%
holds_to_age: 79
notes: The figures were transcribed from the authors' abstract. The full paper was not read. Three copies agree.
listing:
  title: Smoking, for a current smoker (Jha et al. 2013)
  factor_name: Smoking
  from_age: 18
figures: |
  sex,group,value,lower,upper
  female,current smoker,3.0,2.7,3.3
  male,current smoker,2.8,2.4,3.1
