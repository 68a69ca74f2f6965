"""What programs and stored voices rely on. The record may grow, but never shrink."""

import inspect
import json
from pathlib import Path

import pytest
from typer.main import get_command

import workbench
from workbench.cli.main import app

HERE = Path(__file__).parent
PROMISED = json.loads((HERE / "interface.json").read_text("utf-8"))


def commands(command, name="workbench"):
    """Each command's arguments, by their place, and its flags."""
    visible = [param for param in command.params if not getattr(param, "hidden", False)]
    options = [param for param in visible if param.param_type_name == "option"]
    arguments = [f"argument {at + 1}" for at in range(len(visible) - len(options))]
    found = {
        name: arguments + [flag for param in options for flag in param.opts + param.secondary_opts]
    }
    for word, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{name} {word}")
    return found


def keys(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in keys(item, f"{path}.{name}")}
    return {path[1:]}


def library(speech):
    def parameters(function):
        return [
            str(p.replace(annotation=p.empty))
            for p in inspect.signature(function).parameters.values()
        ]

    things = {
        "Voice": workbench.Voice,
        "speech": speech,
        "alternative": speech.alternatives[0],
        "word": speech.words[0],
    }
    return {
        "exported": list(workbench.__all__),
        "Voice.load": parameters(workbench.Voice.load),
        "Synthesizer": parameters(workbench.Synthesizer),
        "Synthesizer.say": parameters(workbench.Synthesizer.say),
        "save": parameters(speech.save),
    } | {name: [n for n in dir(thing) if n[0] != "_"] for name, thing in things.items()}


def interface(voice_folder):
    speech = workbench.Synthesizer(workbench.Voice.load(voice_folder), k=2).say("We *know*?")
    return commands(get_command(app)) | library(speech) | {"report": sorted(keys(speech.report()))}


def test_every_promised_command_flag_name_and_report_key_is_there(voice_folder):
    now = interface(voice_folder)
    lost = {name: set(parts) - set(now.get(name, ())) for name, parts in PROMISED.items()}
    assert not PROMISED.keys() - now.keys()
    assert not {name: parts for name, parts in lost.items() if parts}


@pytest.mark.parametrize("kind", ["full", "compact"])
@pytest.mark.parametrize("engine", ["units", "diphone"])
def test_a_voice_of_format_version_1_still_speaks(kind, engine):
    voice = workbench.Voice.load(HERE / "voice" / "version_1" / kind)
    speech = workbench.Synthesizer(voice, k=2, engine=engine).say("Is it *here*?")
    assert (voice.name, voice.sample_rate) == ("two synthetic sentences", 16000)
    assert [word.text for word in speech.words] == ["Is", "it", "here"]
    assert 0.4 < len(speech.samples) / voice.sample_rate < 3
    assert 0.05 < abs(speech.samples).max() < 1
