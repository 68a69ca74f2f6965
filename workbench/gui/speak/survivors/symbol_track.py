"""The symbolic search under the pointer: see what a state cost, and hear its path up to there."""

from dataclasses import replace

from workbench.base.array_types import Ints
from workbench.gui.plots.plot import Frame
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.synthesis_request import SynthesisResult
from workbench.gui.speak.survivors.base_track import SearchTrack
from workbench.gui.speak.survivors.symbol_plot import SymbolPlot
from workbench.prosody.symbolic_model import STATES
from workbench.synthesis.rendition import Rendition
from workbench.text.notation.writer import with_marks


class SymbolTrack(SearchTrack[SymbolPlot]):
    explanation = (
        "A column is a word, and a row a way to say it: with an accent or plain, "
        "then no break, a small | or a full ‖. A path is a reading."
    )

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Survivor paths of the symbolic search", commands)
        self.setMinimumHeight(110)
        commands.document.choice_changed.connect(self._let_go)
        self.time_axis.cursor_moved.connect(self._follow_word)

    def make_plot(self, frame: Frame) -> SymbolPlot | None:
        return SymbolPlot(frame, self.document.view) if self.document.view else None

    def step_through(self, by: int) -> None:
        """Play the possible state below or above the held one, for the word at the cursor."""
        if (plot := self.plot) is None:
            return
        word = plot.view.syllable_at(self.time_axis.cursor_s).word
        now = self.held[1] if self.held else plot.paths[plot.view.chosen][word]
        order = sorted(set(plot.trellis.steps[word].states.tolist()))
        self.play_node(plot, word, order[min(max(order.index(now) + by, 0), len(order) - 1)])

    def play_node(self, plot: SymbolPlot, word: int, state: int) -> None:
        def play(rendition: Rendition) -> None:
            self.commands.play_sound(rendition.sound.between(0, rendition.words[word].end_s))

        def take(result: SynthesisResult) -> None:
            if result.ranked:
                play(result.ranked.renditions[0])

        time_s, view = self.time_at(plot.xs[word]), plot.view
        self.time_axis.place_cursor(time_s)
        self.time_axis.reveal(time_s)
        if (path := plot.path_to(word, state)) is None:
            return
        self.hold(plot, word, state)
        if (rank := plot.rank_through(word, state)) is not None:
            play(view.renditions[rank])
        else:  # no alternative in the list goes that way, so it has not been spoken yet
            settings = replace(view.request.settings, k=1)
            request = replace(view.request, text=_pinned(view, path), settings=settings)
            self.commands.scheduler.fetch(request, take, self.show_error)

    def _let_go(self) -> None:
        self.held = None

    def _follow_word(self) -> None:
        view, time_s = self.document.view, self.time_axis.cursor_s
        if self.held and view and view.syllable_at(time_s).word != self.held[0]:
            self.held = None


def _pinned(view: SentenceView, path: Ints) -> str:
    """Return the sentence's text, with pins that make it start with these states."""
    alternative, rest = view.rendition.alternative, slice(len(path), None)
    accents, breaks = zip(*(STATES[state] for state in path), strict=True)
    tones = alternative.utterance.language.tones
    walked = replace(
        alternative,
        accents=tuple(map(tones.accent_if, accents)) + alternative.accents[rest],
        breaks=breaks + alternative.breaks[rest],
    )
    marks = {word: mark for word, mark in walked.marks().items() if word < len(path)}
    return with_marks(alternative.utterance, marks)
