"""A test as one web page that needs no server. It holds the sounds, and nothing that names them."""

import base64
import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from string import Template

from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import RESOURCES
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.listening.running.response_form import GAP_MS, key_help, response_form
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes

_PARTS = RESOURCES / "listening"


def export_page(test: FrozenTest, path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise WorkbenchError(f"Cannot write {path}: a page's name must end in .html.")
    test.check_stimuli()
    page, style, script = (
        (_PARTS / name).read_text("utf-8") for name in ("page.html", "page.css", "page.js")
    )
    # As ASCII without "<", no text of the user's can end the element or be taken for markup.
    data = json.dumps(_contents(test)).replace("<", "\\u003c")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    filled = Template(page).substitute(style=style, script=script, digest=digest, data=data)
    write_files({path: filled.encode()})


def _contents(test: FrozenTest) -> dict[str, object]:
    """Return the page's data. Trials and sounds are sorted by identifier, which reveals nothing."""
    trials = [test.trials[trial_id] for trial_id in sorted(test.trials)]
    forms = [response_form(test, trial) for trial in trials]
    heard = sorted({stimulus for trial in trials for stimulus in trial.stimuli})
    return {
        "sheet": {**answers.FORMAT.header, "test": test.manifest.id},
        "seed": test.manifest.seed,
        "title": test.design.title,
        "instructions": test.design.instructions,
        "keys": key_help(len(trials[0].stimuli), len(forms[0].rows)),
        "gap_ms": GAP_MS,
        "most_letters": answers.MOST_NAME_LETTERS,
        "trials": [
            {
                "id": trial.id,
                "stimuli": trial.stimuli,
                "is_practice": trial.is_practice,
                "is_ordered": trial.is_ordered,
                **asdict(form),
            }
            for trial, form in zip(trials, forms, strict=True)
        ],
        "sounds": {
            name: base64.b64encode(read_bytes(test.path_of(name))).decode() for name in heard
        },
    }
