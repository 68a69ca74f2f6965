"""Marks written into the notation."""

from collections.abc import Mapping

from workbench.text.utterance import Marks, Utterance


def with_marks(utterance: Utterance, marks: Mapping[int, Marks]) -> str:
    """The utterance's text with the marks of the given words replaced."""
    parts = []
    for index, word in enumerate(utterance.words):
        own = marks.get(index, word.marks)
        pins = [
            None if own.accent is None else "-+"[own.accent],
            None if own.boundary is None else ("~", "|", "||")[own.boundary],
            own.tone,
            None if own.pause_ms is None else f"{own.pause_ms}ms",
            own.phones and f"/{' '.join(own.phones)}/",
        ]
        text = f"*{word.text}*" if own.emphasis else word.text
        parts.append(text + "".join(f"[{pin}]" for pin in pins if pin) + word.punctuation)
    return " ".join(parts)
