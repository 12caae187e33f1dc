# Saved by piperel 0.1.0. Rerun with: piperel run sampling -f THIS_FILE
diameter_mm: 610.0
wall_mm: 6.4
wall_sd_mm: 0.25
strength_mpa: 450.0
strength_sd_mpa: 25.0
pressure_mpa: 7.0
pressure_sd_mpa: 0.7
samples: 100000
seed: 1
confirmed: null
