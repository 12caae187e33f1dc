# Saved by piperel 0.1.0. Rerun with: piperel run distributions -f THIS_FILE
data: null
sheet: null
column: null
values: null
tail: upper
return_period: 100.0
limit: null
seed: 1
