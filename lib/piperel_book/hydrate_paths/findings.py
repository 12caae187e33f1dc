"""What the thesis's second chapter gets right, and each cause of a difference."""

from piperel.report import Finding

HOLDS = (
    "Its index behaves as described: it rises as the gas gets colder and more compressed, and methanol lowers it "
    "everywhere. That makes it a quick way to rank the points of a line. The thesis is also frank that its hand "
    "formulas are rough."
)

MOLE_FRACTION = Finding(
    "A weight per cent of methanol is used as a mole fraction",
    "unsafe",
    "The depression credited to 10 wt% is that of 10 mol%, which is 16.5 wt%. The contours of Table 2-1 seem to have "
    "had that dose too. A line dosed by these figures would get too little methanol: convert the dose first.",
    lead=True,
)
MOTIEE = Finding(
    "Two digits exchanged in Motiee's formula",
    "unsafe",
    "As printed it gives a hydrate temperature that is 25 K too cold. The thesis only quotes it, and none of its "
    "results uses it.",
)
