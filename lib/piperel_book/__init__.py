"""What only one chapter needs: its answer in words, its figures and its claims. Not for other programs."""
