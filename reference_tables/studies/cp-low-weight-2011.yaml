citation: "Brooks, Day, Shavelle and Strauss. Low weight, morbidity, and mortality in children with cerebral palsy: new clinical growth charts. Pediatrics 2011;128:e299"
population: 25,545 Californian children with cerebral palsy. Low weight for age is below the 5th percentile of the cerebral palsy charts at GMFCS I-II, and below the 20th at III-V
compared_with: other children at the same GMFCS level
condition: cerebral_palsy
measure: relative_risk
combine: multiply
groups_are: gmfcs
notes: The figures were transcribed from the authors' abstract. The full paper was not read. Two copies agree. The study was of children, so any use at adult ages is an assumption.
other_names:
  GMFCS I-II: [I-II]
  GMFCS III-V: [III-V]
listing:
  title: Low weight for age in a child with cerebral palsy (Brooks et al. 2011)
  factor_name: Low weight
  to_age: 18
  groups:
    - group: GMFCS I-II
      words: GMFCS level I or II, and below the 5th percentile of the cerebral palsy charts
    - group: GMFCS III-V
      words: GMFCS level III, IV or V, and below the 20th percentile of the cerebral palsy charts
figures: |
  group,value,lower,upper
  GMFCS I-II,2.2,1.3,3.7
  GMFCS III-V,1.5,1.4,1.7
