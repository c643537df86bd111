citation: "Hosking FJ, Carey IM, Shah SM, Harris T, DeWilde S, Beighton C, Cook DG. Mortality among adults with intellectual disability in England: comparisons with the general population. Am J Public Health 2016;106:1483-90, Table 2, unadjusted"
population: 16,666 adults with intellectual disability of every severity, in English general practice from 2009 to 2013. The ratios are against 113,562 controls matched on age, sex and practice, who stand for the general population
condition: developmental_disability
measure: relative_risk
notes: The figures were transcribed from one table of the paper. The full paper was not read. One copy was read twice, and the abstract agrees with its total.
listing:
  title: Adults with an intellectual disability of any severity, in England (Hosking et al. 2016)
figures: |
  age,group,value,lower,upper
  18-34,Intellectual disability,4.29,3.13,5.88
  35-54,Intellectual disability,4.17,3.52,4.92
  55+,Intellectual disability,3.39,3.07,3.75
