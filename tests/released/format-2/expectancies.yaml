# A study table for own-study.yaml. Every figure is made up.
citation: A made-up study
population: Fictional adults
measure: life_expectancy
figures: expectancies.csv
