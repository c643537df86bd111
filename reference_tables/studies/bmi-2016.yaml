citation: "Global BMI Mortality Collaboration. Body-mass index and all-cause mortality: individual-participant-data meta-analysis of 239 prospective studies in four continents. Lancet 2016;388:776-86"
population: People who never smoked and had no chronic disease. Each group stops just short of its second figure
compared_with: people with a body-mass index of 22.5 to under 25
measure: relative_risk
method: rr
notes: The figures were transcribed from the authors' abstract. The full paper was not read. Three copies agree.
other_names:
  BMI 15 to 18.5: [15 to 18.5, 15 to under 18.5]
  BMI 18.5 to 20: [18.5 to 20, 18.5 to under 20]
  BMI 20 to 22.5: [20 to 22.5, 20 to under 22.5]
  BMI 22.5 to 25: [22.5 to 25, 22.5 to under 25]
  BMI 25 to 27.5: [25 to 27.5, 25 to under 27.5]
  BMI 27.5 to 30: [27.5 to 30, 27.5 to under 30]
  BMI 30 to 35: [30 to 35, 30 to under 35]
  BMI 35 to 40: [35 to 40, 35 to under 40]
  BMI 40 to 60: [40 to 60, 40 to under 60]
listing:
  title: Being underweight or overweight, by body-mass index (Global BMI Mortality Collaboration 2016)
  factor_name: Body-mass index
  from_age: 18
  groups:
    - {group: BMI 15 to 18.5, words: BMI 15 to under 18.5}
    - {group: BMI 18.5 to 20, words: BMI 18.5 to under 20}
    - {group: BMI 20 to 22.5, words: BMI 20 to under 22.5}
    - {group: BMI 22.5 to 25, words: BMI 22.5 to under 25}
    - {group: BMI 25 to 27.5, words: BMI 25 to under 27.5}
    - {group: BMI 27.5 to 30, words: BMI 27.5 to under 30}
    - {group: BMI 30 to 35, words: BMI 30 to under 35}
    - {group: BMI 35 to 40, words: BMI 35 to under 40}
    - {group: BMI 40 to 60, words: BMI 40 to under 60}
figures: |
  group,value,lower,upper
  BMI 15 to 18.5,1.51,1.43,1.59
  BMI 18.5 to 20,1.13,1.09,1.17
  BMI 20 to 22.5,1.00,0.98,1.02
  BMI 22.5 to 25,1.00,0.99,1.01
  BMI 25 to 27.5,1.07,1.07,1.08
  BMI 27.5 to 30,1.20,1.18,1.22
  BMI 30 to 35,1.45,1.41,1.48
  BMI 35 to 40,1.94,1.87,2.01
  BMI 40 to 60,2.76,2.60,2.92
