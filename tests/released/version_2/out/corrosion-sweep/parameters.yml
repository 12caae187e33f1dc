# Saved by piperel 0.1.0. Rerun with: piperel run corrosion -f THIS_FILE
depth_mm:
- 2.45
- 7.86
- 7.93
- 8.15
length_mm:
- 200.0
diameter_mm: 762.0
wall_mm: 10.0
strength_mpa: 434.3697
pressure_mpa: 0.588399
temperature_c: 95.0
days: 0.0
method: dnv
leak_fraction: 0.8
depth_rate_low_mm_yr: 0.01
depth_rate_high_mm_yr: 0.3
length_rate_low_mm_yr: 0.01
length_rate_high_mm_yr: 0.3
rate_distribution: uniform
scatter_depth_pct: 10.0
scatter_length_pct: 5.0
scatter_diameter_pct: 0.06
scatter_wall_pct: 3.3
scatter_strength_pct: 3.3
scatter_pressure_pct: 0.6
scatter_temperature_c: 2.0
trials: 1000000
seed: 1
confirmed: null
