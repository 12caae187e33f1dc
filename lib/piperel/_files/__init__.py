"""Text, numbers, sheets and workbooks as people save them, for `inputs` and `runner` alike."""
