# Saved by piperel 0.1.0. Rerun with: piperel run surrogates -f THIS_FILE
diameter_mm: 406.4
wall_mm: 12.7
concrete_mm: 50.0
contents_kg_m3: 800.0
span_m: 19.0
span_sd_m: 1.2
soil_mn_m2: 10.0
soil_cov: 0.5
current_m_s: 0.5
current_cov: 0.2
in_line_onset: 1.0
target_pf: 0.0001
max_calls: 100
seed: 1
confirmed: null
