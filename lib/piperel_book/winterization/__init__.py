"""The chapter `winterization`."""
