"""The chapter `free_span`."""
