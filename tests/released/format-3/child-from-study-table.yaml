# A fictional case. The childhood survival is from a made-up study table.
name: Sample I (fictional)
sex: male
date_of_birth: 2019-05-20
valuation_date: 2026-12-01
diagnosis: Bilateral spastic cerebral palsy
gmfcs: V
table: uk-projected-2024
mortality_schedule: {study_table: made-up-survival.yaml, group: Lifts head, to_age: 15}
cerebral_palsy: {motor: lifts_head, feeding: fed_by_others}
survival_to: [19]
