# Saved by piperel 0.1.0. Rerun with: piperel run hydrate_paths -f THIS_FILE
gas:
  CH4: 0.99
  C2H6: 0.01
temperature_c: 15.0
pressure_mpa: 8.0
methanol_wt_pct: 0.0
meg_wt_pct: 0.0
min_temperature_c: 1.6667
max_pressure_mpa: 17.237
nacl_wt_pct: 0.0
kcl_wt_pct: 0.0
cacl2_wt_pct: 0.0
mgcl2_wt_pct: 0.0
safe_distance_c: 27.778
safe_distance_mpa: 6.8948
spacing: temperature
path_count: 50
polynomial_degree: 0
temperature_sd_c: 1.5
pressure_cov: 0.06
hydrate_error_sd_c: 0.6
seed: 1
confirmed: null
