"""The accent table and the agreement curve as CSV."""

import numpy as np

from workbench.corpus.agreement.table import Agreement
from workbench.formats.csv_writing import csv_text, number_cells, text_cell

_CURVE_COLUMNS = (
    *("speakers", "mean_percent", "lowest_percent", "highest_percent"),
    *("lowest", "highest", "groups", "all_groups"),
)


def table_csv(agreement: Agreement) -> str:
    """Write A for an accent and N for none, as in the paper, and nothing for a word not said."""
    texts = [agreement.texts[number] for number in agreement.text_of]
    marks = np.where(agreement.read, np.where(agreement.accented, "A", "N"), "")
    columns = [
        ("text", [str(number + 1) for number in agreement.text_of]),
        ("recording", [text_cell(next(iter(text.recordings.values())).name) for text in texts]),
        ("position", [str(row - text.first_row + 1) for row, text in enumerate(texts)]),
        ("word", list(map(text_cell, agreement.words))),
        *zip(map(text_cell, agreement.readers), marks.T.tolist(), strict=True),
        ("accented_share", number_cells(agreement.share, 4)),
        ("entropy_bits", number_cells(agreement.entropy_bits, 4)),
        ("predicted_chance", number_cells(agreement.predicted, 4)),
        ("predicted_entropy_bits", number_cells(agreement.predicted_entropy_bits, 4)),
    ]
    return csv_text(zip(*([name, *cells] for name, cells in columns), strict=True))


def curve_csv(agreement: Agreement) -> str:
    rows = (
        (
            str(level.speakers),
            *number_cells((level.mean_percent, level.lowest_percent, level.highest_percent), 2),
            text_cell(" & ".join(agreement.readers[column] for column in level.lowest)),
            text_cell(" & ".join(agreement.readers[column] for column in level.highest)),
            str(level.groups),
            "yes" if level.is_exhaustive else "no",
        )
        for level in agreement.curve
    )
    return csv_text([_CURVE_COLUMNS, *rows])
