format: jb-book
root: book/welcome
parts:
  - caption: Overview
    chapters:
      - file: book/teaching
      - file: book/scorecard
  - caption: "I. The probability of failure"
    chapters:
      - file: notebooks/distributions
        title: Distributions
      - file: notebooks/sampling
        title: Sampling
      - file: notebooks/form
        title: FORM
      - file: notebooks/rare_events
        title: Rare events
  - caption: "II. Evidence, time and decisions"
    chapters:
      - file: notebooks/updating
        title: Updating
      - file: notebooks/lifetime
        title: Lifetime
      - file: notebooks/decisions
        title: Decisions
      - file: notebooks/surrogates
        title: Surrogates
  - caption: "III. Corrosion"
    chapters:
      - file: notebooks/corrosion
        title: Corrosion
      - file: notebooks/inspection
        title: Inspection
      - file: notebooks/growth
        title: Growth
  - caption: "IV. Spans and walls"
    chapters:
      - file: notebooks/free_span
        title: Free spans
      - file: notebooks/span_fatigue
        title: Span fatigue
      - file: notebooks/wall_sizing
        title: Wall sizing
  - caption: "V. Gas hydrates"
    chapters:
      - file: notebooks/hydrate_profile
        title: Hydrate along a line
      - file: notebooks/hydrate_paths
        title: Hydrate paths
      - file: notebooks/winterization
        title: Winterization
      - file: notebooks/development_length
        title: Development length
  - caption: Using it on your own line
    chapters:
      - file: book/guide/install
      - file: book/guide/browser
      - file: book/guide/rerun
      - file: book/guide/status
      - file: book/guide/units
      - file: book/guide/checks
      - file: book/guide/files
      - file: book/guide/tables
      - file: book/guide/compare
      - file: book/guide/spans
      - file: book/guide/fluids
      - file: book/guide/sweep
      - file: book/guide/python
      - file: book/guide/limit_states
      - file: book/guide/performance
      - file: book/guide/upgrading
      - file: book/guide/add_a_chapter
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/notation
      - file: book/terms
      - file: book/api
        sections:
          - file: book/api/reliability
          - file: book/api/physics
          - file: book/api/assess
          - file: book/api/inputs
          - file: book/api/report
      - file: book/references
      - file: book/about
