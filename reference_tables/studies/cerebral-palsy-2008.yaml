citation: "Strauss D, Brooks J, Rosenbloom L, Shavelle R. Life expectancy in cerebral palsy: an update. Dev Med Child Neurol 2008;50:487-493, Table I"
population: People with cerebral palsy in California's records
condition: cerebral_palsy
measure: life_expectancy
notes: All 52 filled cells were transcribed from the paper.
group_by: motor, feeding
listing:
  title: The cerebral palsy table, by movement and feeding (Strauss et al. 2008)
figures: ../cerebral-palsy-2008.csv
