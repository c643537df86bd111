# A fictional case. The childhood survival, the costs and every fact are made up.
# The report is marked DRAFT because expert.yaml leaves the expert's own words unwritten.
name: Sample D (fictional)
sex: female
date_of_birth: 2020-06-15
valuation_date: 2026-12-01
diagnosis: Bilateral dyskinetic cerebral palsy, with epilepsy
table: uk-projected-2024

# Stage one: the years up to 15, where the 2008 table begins.
mortality_schedule:
  - from_age: 6
    to_age: 15
    survival: 86%
    ci: [81%, 90%]
    source: Made up for this sample

# Stage two: she lies between two categories.
cerebral_palsy:
  - {motor: lifts_head, feeding: fed_by_others, weight: 40%}
  - {motor: rolls_or_sits, feeding: fed_by_others, weight: 60%}

adjustments:
  - percent: -5
    reason: Epilepsy not controlled by medication
  - years: 1
    reason: Good weight, and no chest infection in three years

damages:
  discount_rate: 0.5%
  costs:
    - {item: Care in childhood, annual_cost: 145000, to_age: 19}
    - {item: Care in adult life, annual_cost: 260000, from_age: 19}
    - {item: Therapies and equipment, annual_cost: 18500}

court: england_wales
court_name: A fictional court in England
expert: expert.yaml
instructions: This sample supposes an instruction to estimate the claimant's life expectancy, and the multipliers that follow from it.
material_relied_on:
  - The medical and school records, which do not exist.
  - The literature listed under References.
facts: The claimant rolls from front to back on some days but not on others. She does not sit or walk. She is fed orally by others, and has seizures every week.
own_knowledge: None. Every fact in this sample is made up.
examination: There was no examination.
range_of_opinion: An expert who placed her wholly in either category would reach the figures in the sensitivity table. The weights reflect that she rolls on more days than not.
conclusions: The life expectancy is as stated in section 1, on projected mortality.
qualification_of_opinion: Her abilities may change before she is 15, and the estimate should be reviewed if they do.
