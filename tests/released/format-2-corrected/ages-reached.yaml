age: 60
sex: male
life_expectancy: {value: 72, source_normal: 82}
valuation_date: 2026-12-01
