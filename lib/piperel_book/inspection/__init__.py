"""The chapter `inspection`."""
