# A paper's table, pasted at `lecalc new --ask`. `lecalc check` on this file reads it back.
citation: 'A made-up study, Table 2'
population: 'Fictional survivors of a stroke'
measure: life_expectancy
condition: stroke
figures: |
  Sex     Age  Rankin 0-1  Rankin 2-3  Rankin 4-5  General population
  Female  60   21          16          9           25
  Female  70   14          10          6           17
  Male    60   18          14          8           22
  Male    70   12          9           5           15
