citation: "Emerging Risk Factors Collaboration. Life expectancy associated with different ages at diagnosis of type 2 diabetes in high-income countries: 23 million person-years of observation. Lancet Diabetes Endocrinol 2023;11:731-42"
population: People with type 2 diabetes in high-income countries. The groups are the age at diagnosis
compared_with: people without diabetes
condition: diabetes
measure: relative_risk
method: rr
groups_are: age_at_diagnosis
caveat: >
  The diabetes paper's own estimates, on US death rates, are that a 50-year-old loses about 14, 10 and 6
  years if diagnosed at 30, 40 and 50. Its ratios for ten-year groups, held level, take fewer years from
  a man of 50 on the US table for 2024: 9.3, 7.7 and 5.8.
notes: The figures were transcribed from the authors' abstract. The full paper was not read. Three copies agree.
other_names:
  Diagnosed at 30 to 39: [30 to 39]
  Diagnosed at 40 to 49: [40 to 49]
  Diagnosed at 50 to 59: [50 to 59]
  Diagnosed at 60 to 69: [60 to 69]
  Diagnosed at 70 or over: [70 or over, 70+]
listing:
  title: Type 2 diabetes, by age at diagnosis (Emerging Risk Factors Collaboration 2023)
  factor_name: Type 2 diabetes
figures: |
  group,value,lower,upper
  Diagnosed at 30 to 39,2.69,2.43,2.97
  Diagnosed at 40 to 49,2.26,2.08,2.45
  Diagnosed at 50 to 59,1.84,1.72,1.97
  Diagnosed at 60 to 69,1.57,1.47,1.67
  Diagnosed at 70 or over,1.39,1.29,1.51
