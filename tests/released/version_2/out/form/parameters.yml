# Saved by piperel 0.1.0. Rerun with: piperel run form -f THIS_FILE
diameter_mm: 610.0
wall_mm: 8.7
wall_sd_mm: 0.35
strength_mpa: 450.0
strength_sd_mpa: 35.0
pressure_mpa: 7.0
pressure_sd_mpa: 0.5
correlation: 0.0
target_pf: 1.0e-06
seed: 1
confirmed: null
