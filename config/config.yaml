# Override a setting with `./run --config name=value`. config.schema.yaml describes them all.

# CODATA 2010, as in the paper. It applies to the paper's studies only.
c: "137.035999074"

# Any other file in config/studies/ is a study of your own: see docs/studies.md.
paper_studies: [table1, table2, table3, table4, table5, totals, figure1, figure2]

# The gates. YAML needs the decimal point to read these as numbers.
published_tolerance: 1.0e-11
exact_tolerance: 2.0e-13

chunk_size: 5000
chunk_threads: 2
chunk_memory_mb: 1000
chunk_minutes: 60
