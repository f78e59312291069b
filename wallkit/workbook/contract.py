"""The names that a running notebook, the runner and the gallery agree on."""

OUTPUT_VARIABLE = "WALLKIT_OUTPUT"
"""The environment variable through which the runner tells a notebook where to write."""

FIGURES_VARIABLE = "WALLKIT_FIGURES"
"""Set to 0, it skips the drawing of figures."""

WARNING_METADATA = "wallkit_warning"
"""The key under which a cell's output carries a warning that it shows."""

REPORT_FILE = "report.html"
RESULTS_FILE = "results.json"
RESULTS_VERSION = 1
SCORECARD_FILE = "scorecard.csv"
SCORECARD_COLUMNS = ["source", "table", "item", "unit", "published", "computed", "tolerance", "status", "note", "basis"]
STATUSES = ["reproduced", "differs", "erratum", "calibrated", "unavailable"]
BASES = ["analysis", "formula", "fitted"]
CLAIMS_FILE = "claims.csv"
CLAIMS_COLUMNS = ["source", "claim", "published", "computed", "verdict", "note"]
VERDICTS = ["holds", "holds if", "fails", "untested"]

WORDS_VERSION = 1
WORDS_FILE = ".wallkit-words.json"
"""How the scorecard's and the claims' cells read, by language and by cell. Only the notebook can compose them."""
