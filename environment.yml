# conda env create -f environment.yml, from this folder. The dependencies are in pyproject.toml.
name: piperel
channels: [conda-forge]
dependencies:
  - python=3.11  # Binder reads only this form, and otherwise takes 3.10. Up to 3.14 works too
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[dev]
