"""`python -m piperel` is the `piperel` command."""

from piperel.cli import main

if __name__ == "__main__":
    main(prog_name="piperel")
