# Saved by piperel 0.1.0. Rerun with: piperel run lifetime -f THIS_FILE
diameter_mm: 610.0
wall_mm: 9.5
strength_mpa: 520.0
strength_sd_mpa: 40.0
pressure_mpa: 7.0
pressure_sd_mpa: 0.4
depth_mm: 1.5
depth_sd_mm: 0.5
depth_rate_mm_yr: 0.1
defects: 10
years: 25
target_pf: 0.001
step_sd_mm: 0.1
rate_cov: 0.3
seed: 1
confirmed: null
