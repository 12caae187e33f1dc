"""The limits that the pages state."""

UPLOAD_MB = 200  # of one file
ALL_UPLOADS_MB, ALL_UPLOADS = 1000, 200
TYPED_MB = 10  # of a field, as of a case file
RUNS_AT_ONCE, RUNS_WAITING = 2, 4
RUNS_KEPT = 20
