"""The chapter `corrosion`."""
