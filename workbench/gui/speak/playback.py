"""What is played when: one alternative, all in turn, two by turns, or a loop."""

import numpy as np
from psygnal import Signal

from workbench.audio.sound import Sound
from workbench.gui.audio.player import Player
from workbench.gui.plots.time_axis import Span
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.word_cursor import word_at
from workbench.gui.speak.model.synthesis_scheduler import MakeTimer
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.transfer.time_warp import warp

_SELECTION_SETTLES_MS = 200  # a loop waits this long for a drag to end
_SAME_S = 0.002


class SpeakPlayback:
    other_changed = Signal()

    def __init__(self, commands: EditCommands, player: Player, make_timer: MakeTimer) -> None:
        self._commands, self._document, self._player = commands, commands.document, player
        self._axis = axis = self._document.axis
        self._loops = False
        self._is_playing_all = False
        self._heard: Rendition | None = None  # what was last started, if it is on the time axis
        self._heard_voice: object = None  # its voice's description
        self._span_s: Span = (0.0, 0.0)
        self._sentence_key = self._document.sentence, self._document.request
        self._ranks = (0, 1)  # the chosen alternative, and the one chosen before it
        self._reloop = make_timer(_SELECTION_SETTLES_MS, self._loop_the_selection)
        self._selection_s = axis.selection_s
        self._document.play_wanted.connect(self._play_new)
        commands.sound_wanted.connect(self._play_off_axis)
        player.succeeded.connect(self._play_next)
        player.failed.connect(self._end_play_all)
        axis.cursor_moved.connect(self._follow_selection)
        self._document.sentence_changed.connect(self._follow_sentence)
        self._document.renditions_changed.connect(self._follow_renditions)
        self._document.choice_changed.connect(self._follow_choice)

    @property
    def other(self) -> int:
        """The rank that `switch` goes to."""
        return self._ranks[1]

    def play_or_stop(self) -> None:
        """Play the selection, or else from the cursor on, as Praat does."""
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
        was_playing_all, self._is_playing_all = self._is_playing_all, False
        self._player.stop()
        self._commands.scheduler.stay_silent()
        if was_playing_all:
            self._commands.pick(self._document.chosen, play=False)

    def play_all(self) -> None:
        """Play the selection, or else the whole sentence, in each alternative in turn."""
        if self._document.renditions:
            self._is_playing_all = True
            self._play_rank(0)

    def switch(self) -> None:
        """Pick the alternative that was chosen before, and go on from the word being heard."""
        document, axis = self._document, self._axis
        if document.rendition is None or self.other >= len(document.renditions):
            return
        is_playing = axis.playing_s is not None
        word = word_at(document.rendition.words, axis.playing_s or axis.cursor_s)
        self._is_playing_all = False
        self._commands.pick(self.other, play=False)
        rendition = document.renditions[document.chosen]
        span_s = axis.selection_s or (0.0, rendition.duration_s)
        from_s = rendition.words[word].start_s if word >= 0 else 0.0
        resumes = (is_playing or not axis.selection_s) and span_s[0] < from_s < span_s[1]
        self._play(rendition, span_s, from_s if resumes else None)

    def set_looping(self, loops: bool) -> None:
        """Start or end the loop at once."""
        self._loops = loops
        self.stop()
        if loops and (rendition := self._document.rendition):
            self._play_new(rendition)

    def _play(self, rendition: Rendition, span_s: Span, from_s: float | None = None) -> None:
        self._heard, self._span_s = rendition, span_s
        self._heard_voice = (view := self._document.view) and view.voice.description
        self._commands.scheduler.fetcher.cancel()
        loops = self._loops and not self._is_playing_all
        self._player.play(rendition.sound, span_s, self._axis, from_s=from_s, loops=loops)

    def _play_new(self, rendition: Rendition) -> None:
        """Play the whole rendition; but a loop goes on over the same words."""
        shown, selection_s = self._document.rendition, self._axis.selection_s
        span_s = 0.0, rendition.duration_s
        if self._loops and selection_s and shown and len(shown.words) == len(rendition.words):
            start_s, end_s = warp(np.array(selection_s), shown, rendition).tolist()
            span_s = (start_s, end_s) if end_s > start_s else span_s
        self._is_playing_all = False
        self._play(rendition, span_s)

    def _play_off_axis(self, sound: Sound) -> None:
        self._end_play_all()
        self._heard = None
        self._player.play_sound(sound)

    def _play_rank(self, rank: int) -> None:
        self._document.choose(rank)
        rendition = self._document.renditions[rank]
        self._play(rendition, self._axis.selection_s or (0.0, rendition.duration_s))

    def _play_next(self) -> None:
        if self._is_playing_all and self._document.chosen + 1 < len(self._document.renditions):
            self._play_rank(self._document.chosen + 1)
        else:
            self._end_play_all()

    def _end_play_all(self) -> None:
        if self._is_playing_all:
            self._is_playing_all = False
            self._document.choose_the_pick()

    def _follow_sentence(self) -> None:
        sentence_key = self._document.sentence, self._document.request
        if sentence_key != self._sentence_key or self._is_playing_all:
            self._sentence_key, self._is_playing_all = sentence_key, False
            self._player.stop()
            self._commands.scheduler.fetcher.cancel()

    def _follow_renditions(self) -> None:
        """Forget the alternative chosen before, and stop a sound of another voice."""
        chosen, view = self._document.chosen, self._document.view
        self._ranks = chosen, 0 if chosen else 1
        self.other_changed.emit()
        if self._heard and not (view and view.voice.description is self._heard_voice):
            self._heard = None
            if self._axis.playing_s is not None:
                self._player.stop()

    def _follow_choice(self) -> None:
        document = self._document
        if self._heard in document.renditions and self._heard is not document.rendition:
            self._player.stop()
        if document.chosen != self._ranks[0] and not self._is_playing_all:
            self._ranks = document.chosen, self._ranks[0]
            self.other_changed.emit()

    def _follow_selection(self) -> None:
        if self._axis.selection_s != self._selection_s:
            self._selection_s = self._axis.selection_s
            self._reloop.start()

    def _loop_the_selection(self) -> None:
        rendition = self._document.rendition
        is_looping = self._loops and self._player.playing and not self._is_playing_all
        if is_looping and rendition and rendition is self._heard:
            span_s = self._axis.selection_s or (0.0, rendition.duration_s)
            if not np.allclose(span_s, self._span_s, atol=_SAME_S):
                self._play(rendition, span_s)
