# Saved by piperel 0.1.0. Rerun with: piperel run rare_events -f THIS_FILE
diameter_mm: 610.0
wall_mm: 9.5
strength_mpa: 520.0
pressure_mpa: 7.0
length_mm: 100.0
depth_mm: 4.4
depth_sd_mm: 0.75
model_cov: 0.16
samples: 2000
seed: 1
confirmed: null
