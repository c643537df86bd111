age: 35
sex: male
valuation_date: 2026-12-01
method: ldr
study_table: {file: diabetes-2023, group: 30 to 39}
