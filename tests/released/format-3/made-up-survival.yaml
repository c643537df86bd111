# A study table for child-from-study-table.yaml. Every figure is made up.
citation: A made-up study of childhood survival, for this sample only
population: Fictional children with cerebral palsy, followed from the age of 4
condition: cerebral_palsy
notes: Every figure is made up, and must not be used in a real case.
measure: survival
from_age: 4
figures: |
  age,  Does not lift head, Lifts head,    Rolls or sits
  10,   70% (66-74%),       85% (81-88%),  94% (92-95.5%)
  15,   54% (49-59%),       74% (69-78%),  89% (86-91%)
  20,   41% (36-46%),       63% (57-68%),  83% (79-86%)
