# A fictional expert file. lecalc never supplies an expert's words, so the qualifications, the
# declaration, the statement of truth and the disclosures are left as gaps in the samples.
name: Sample expert (fictional)
