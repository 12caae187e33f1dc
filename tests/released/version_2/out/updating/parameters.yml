# Saved by piperel 0.1.0. Rerun with: piperel run updating -f THIS_FILE
diameter_mm: 610.0
wall_mm: 9.5
strength_mpa: 520.0
strength_sd_mpa: 40.0
pressure_mpa: 7.0
pressure_sd_mpa: 0.4
depth_mean_mm: 1.0
test_pressure_mpa: 8.75
depth_mm: 3.5
depth_sd_mm: 0.3
detection_mm: 2.5
target_pf: 0.0001
seed: 1
confirmed: null
