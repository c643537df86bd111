# A fictional case, with a made-up cost.
name: Sample L (fictional)
sex: female
age: 30
valuation_date: 2026-12-01
table: us-2024
cerebral_palsy: {motor: walks_unaided, feeding: self_feeds}
damages: {discount_rate: 2%, multiplier: term_certain, annual_cost: 50000}
