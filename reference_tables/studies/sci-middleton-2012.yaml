citation: "Middleton et al. Life expectancy after spinal cord injury: a 50-year study. Spinal Cord 2012;50:803-11. doi:10.1038/sc.2012.55"
population: 2,014 people admitted to a Sydney unit, 1955 to 2006. The groups are levels of injury and AIS grades
condition: spinal_cord_injury
measure: percent_of_normal
caveat: >
  The spinal figures are from the abstract of Middleton et al. (2012), which gives each group's range
  "from 25 to 65 years". Taking its ends as the figures at those ages is lecalc's reading. A letter
  (Spinal Cord, article sc201393) finds the percentages too high, and gets 66% in place of 74% for
  C5-8 at age 25. US data give shorter lives too. At 30, the table of Strauss, Vachon and Shavelle (2005)
  has 26.6 years for C1-4 ABC and 31.5 for C5-8 ABC, on older data, where these figures give a man 32.9
  and 35.0 on the US table for 2024.
notes: The figures were transcribed from the authors' abstract. The full paper was not read. One copy was seen.
other_names:
  C1-4 ABC: [C1-C4 ABC]
  C5-8 ABC: [C5-C8 ABC]
  AIS D: [AIS D any level, D]
listing:
  title: Spinal cord injury, by level and AIS grade (Middleton et al. 2012)
  groups:
    - group: C1-4 ABC
      words: Tetraplegia at C1 to C4, with AIS grade A, B or C
    - group: C5-8 ABC
      words: Tetraplegia at C5 to C8, with AIS grade A, B or C
    - group: T1-S5 ABC
      words: Paraplegia at T1 to S5, with AIS grade A, B or C
    - group: AIS D
      words: An injury at any level, with AIS grade D
figures: |
  age,C1-4 ABC,C5-8 ABC,T1-S5 ABC,AIS D
  25,69,74,88,97
  65,64,65,91,96
