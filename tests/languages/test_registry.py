import pickle
import subprocess
import sys

import pytest

from tests.in_english import ENGLISH, read
from tests.languages.toy import TOY
from workbench.base.errors import WorkbenchError
from workbench.languages import default_language, find_language


def in_a_new_process(code, given=b""):
    ran = subprocess.run([sys.executable, "-c", code], input=given, capture_output=True, check=True)
    return ran.stdout.decode().strip()


def test_a_code_finds_the_one_instance_of_its_language():
    assert find_language("en") is default_language() is read("Yes.").utterances[0].language
    assert find_language("x-toy") is TOY


def test_an_unknown_code_is_refused_with_the_known_ones():
    with pytest.raises(WorkbenchError, match=r'"tlh" is not known\. The languages are: en'):
        find_language("tlh")


def test_a_language_pickles_as_its_code():
    pickled = pickle.dumps(ENGLISH)
    assert len(pickled) < 80 and pickle.loads(pickled) is ENGLISH


def test_a_registered_language_reaches_a_worker_process():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).name)"
    assert in_a_new_process(code, pickle.dumps(TOY)) == "Toy"


def test_the_registry_loads_no_language_until_one_is_asked_for():
    code = "import sys, workbench.languages; print([m for m in sys.modules if 'english' in m])"
    assert in_a_new_process(code) == "[]"
