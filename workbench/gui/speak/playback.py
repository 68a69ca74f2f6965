"""What is played when: one alternative, all in turn, two by turns, or a loop."""

import numpy as np
from psygnal import Signal

from workbench.audio.sound import Sound
from workbench.gui.audio.player import Player
from workbench.gui.plots.time_axis import Span
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.word_cursor import word_at
from workbench.gui.speak.model.background import MakeTimer
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.time_warp import warp

_SELECTION_SETTLES_MS = 200  # a loop waits this long for a drag to end
_SAME_S = 0.002


class SpeakPlayback:
    other_changed = Signal()

    def __init__(self, commands: EditCommands, player: Player, make_timer: MakeTimer) -> None:
        self._commands, self._document, self._player = commands, commands.document, player
        self._axis = axis = self._document.axis
        self._loops = False
        self._in_turn = False
        self._heard: Rendition | None = None  # what was last started, if it is on the time axis
        self._span_s: Span = (0.0, 0.0)
        self._subject = self._document.sentence, self._document.request
        self._ranks = (0, 1)  # the chosen alternative, and the one chosen before it
        self._reloop = make_timer(_SELECTION_SETTLES_MS, self._loop_the_selection)
        self._selection_s = axis.selection_s
        self._document.play_wanted.connect(self._play_new)
        commands.sound_wanted.connect(self._play_aside)
        player.succeeded.connect(self._go_on)
        player.failed.connect(self._end_turns)
        axis.cursor_moved.connect(self._follow_selection)
        self._document.sentence_changed.connect(self._follow_sentence)
        self._document.renditions_changed.connect(self._forget_other)
        self._document.renditions_changed.connect(self._follow_voice)
        self._document.choice_changed.connect(self._follow_choice)

    @property
    def other(self) -> int:
        """The rank that `switch` goes to."""
        return self._ranks[1]

    def play_or_stop(self) -> None:
        """As in Praat: the selection, or else from the cursor on."""
        rendition, axis = self._document.rendition, self._axis
        if self._player.playing:
            self.stop()
        elif not self._document.is_spoken:
            self._commands.speak()
        elif rendition:
            start_s = axis.cursor_s if axis.cursor_s < rendition.words[-1].end_s else 0.0
            self._play(rendition, axis.selection_s or (start_s, rendition.duration_s))

    def stop(self) -> None:
        """Stopping on an alternative while all are being played picks it."""
        was_in_turn, self._in_turn = self._in_turn, False
        self._player.stop()
        self._commands.scheduler.stay_silent()
        if was_in_turn:
            self._commands.pick(self._document.chosen, play=False)

    def play_all(self) -> None:
        """Each alternative in turn: the selection, or else the whole of it."""
        if self._document.renditions:
            self._in_turn = True
            self._take_turn(0)

    def switch(self) -> None:
        """To the alternative that was chosen before, from the word that is being heard."""
        document, axis = self._document, self._axis
        if document.rendition is None or self.other >= len(document.renditions):
            return
        is_playing = axis.playing_s is not None
        word = word_at(document.rendition.words, axis.playing_s or axis.cursor_s)
        self._in_turn = False
        self._commands.pick(self.other, play=False)
        rendition = document.renditions[document.chosen]
        span_s = axis.selection_s or (0.0, rendition.duration_s)
        from_s = rendition.words[word].start_s if word >= 0 else 0.0
        resumes = (is_playing or not axis.selection_s) and span_s[0] < from_s < span_s[1]
        self._play(rendition, span_s, from_s if resumes else None)

    def set_looping(self, loops: bool) -> None:
        """Switching it on starts the loop, and switching it off ends it."""
        self._loops = loops
        self.stop()
        if loops and (rendition := self._document.rendition):
            self._play_new(rendition)

    def _play(self, rendition: Rendition, span_s: Span, from_s: float | None = None) -> None:
        self._heard, self._span_s = rendition, span_s
        self._commands.scheduler.fetcher.cancel()
        loops = self._loops and not self._in_turn
        self._player.play(rendition.sound, span_s, self._axis, from_s=from_s, loops=loops)

    def _play_new(self, rendition: Rendition) -> None:
        """The whole of it; but a loop goes on over the same words."""
        shown, selection_s = self._document.rendition, self._axis.selection_s
        span_s = 0.0, rendition.duration_s
        if self._loops and selection_s and shown and len(shown.words) == len(rendition.words):
            start_s, end_s = warp(np.array(selection_s), shown, rendition).tolist()
            span_s = (start_s, end_s) if end_s > start_s else span_s
        self._in_turn = False
        self._play(rendition, span_s)

    def _play_aside(self, sound: Sound) -> None:
        self._end_turns()
        self._heard = None
        self._player.play_aside(sound)

    def _take_turn(self, rank: int) -> None:
        self._document.choose(rank)
        rendition = self._document.renditions[rank]
        self._play(rendition, self._axis.selection_s or (0.0, rendition.duration_s))

    def _go_on(self) -> None:
        if self._in_turn and self._document.chosen + 1 < len(self._document.renditions):
            self._take_turn(self._document.chosen + 1)
        else:
            self._end_turns()

    def _end_turns(self) -> None:
        if self._in_turn:
            self._in_turn = False
            self._document.choose_the_pick()

    def _follow_sentence(self) -> None:
        subject = self._document.sentence, self._document.request
        if subject != self._subject or self._in_turn:
            self._subject, self._in_turn = subject, False
            self._player.stop()
            self._commands.scheduler.fetcher.cancel()

    def _forget_other(self) -> None:
        chosen = self._document.chosen
        self._ranks = chosen, 0 if chosen else 1
        self.other_changed.emit()

    def _follow_voice(self) -> None:
        shown = self._document.rendition
        if self._heard and not (shown and shown.voice is self._heard.voice):
            self._heard = None
            if self._axis.playing_s is not None:
                self._player.stop()

    def _follow_choice(self) -> None:
        document = self._document
        if self._heard in document.renditions and self._heard is not document.rendition:
            self._player.stop()
        if document.chosen != self._ranks[0] and not self._in_turn:
            self._ranks = document.chosen, self._ranks[0]
            self.other_changed.emit()

    def _follow_selection(self) -> None:
        if self._axis.selection_s != self._selection_s:
            self._selection_s = self._axis.selection_s
            self._reloop.start()

    def _loop_the_selection(self) -> None:
        rendition = self._document.rendition
        is_looping = self._loops and self._player.playing and not self._in_turn
        if is_looping and rendition and rendition is self._heard:
            span_s = self._axis.selection_s or (0.0, rendition.duration_s)
            if not np.allclose(span_s, self._span_s, atol=_SAME_S):
                self._play(rendition, span_s)
