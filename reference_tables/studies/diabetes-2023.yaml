citation: "Emerging Risk Factors Collaboration. Life expectancy associated with different ages at diagnosis of type 2 diabetes in high-income countries: 23 million person-years of observation. Lancet Diabetes Endocrinol 2023;11:731-42"
population: People with type 2 diabetes in high-income countries. The groups are the age at diagnosis
compared_with: people without diabetes
condition: diabetes
measure: relative_risk
method: rr
notes: The figures were transcribed from the authors' abstract. The full paper was not read. Three copies agree.
other_names:
  Diagnosed at 30 to 39: [30 to 39]
  Diagnosed at 40 to 49: [40 to 49]
  Diagnosed at 50 to 59: [50 to 59]
  Diagnosed at 60 to 69: [60 to 69]
  Diagnosed at 70 or over: [70 or over, 70+]
figures: |
  group,value,lower,upper
  Diagnosed at 30 to 39,2.69,2.43,2.97
  Diagnosed at 40 to 49,2.26,2.08,2.45
  Diagnosed at 50 to 59,1.84,1.72,1.97
  Diagnosed at 60 to 69,1.57,1.47,1.67
  Diagnosed at 70 or over,1.39,1.29,1.51
