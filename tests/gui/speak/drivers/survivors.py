"""Drivers of the two plots of survivor paths. A node is a step of the search and a row in it."""

from PySide6.QtCore import QPointF

from tests.gui.speak.drivers.tracks import TrackDriver


class _SearchDriver(TrackDriver):
    @property
    def is_chosen(self):
        """Whether the panel is turned to this search, even while the panel is hidden."""
        return self._speak.tracks.paths.shown is self._track

    @property
    def legend(self):
        assert self.is_chosen
        return [key.label for key in self._speak.tracks.paths.legend.keys()]  # noqa: SIM118

    @property
    def held(self):
        return self._track.held

    def note_at(self, time_s):
        return " ".join(self._plot.describe(*self._plot.node_at(self._at(time_s))))


class UnitSearchDriver(_SearchDriver):
    _PATH = "tracks.paths.units"
    _FREE_Y = 40

    @property
    def paths(self):
        return [path.tolist() for path in self._plot.paths.values()]

    @property
    def viterbi_path(self):
        return self._plot.trace.viterbi_states

    @property
    def step_count(self):
        return len(self._plot.xs)

    def winner(self, step):
        return self._plot.trace.survivor_at(step)

    def lowest_survivor(self, step):
        """Return the survivor that the pointer finds at the foot of a step's column."""
        plot, track = self._plot, self._track
        deepest = int(plot.trace.trellis.steps[step].states.argmax())
        return plot.node_at(track.to_area(track.to_widget(plot.place_of(step, deepest))))[1]

    def node(self, step, survivor):
        """Return a survivor's unit and costs, as the note on it gives them."""
        return self._plot.trace.node(step, survivor)

    def note(self, step, survivor):
        return self._plot.describe(step, survivor)

    def point_at_node(self, step, survivor):
        self._point_at(self._plot.place_of(step, survivor))

    def click_node(self, step, survivor):
        self._click(self._plot.place_of(step, survivor))

    def click_step(self, step):
        self._click(QPointF(self._plot.xs[step], self._FREE_Y))

    def choose_on_node(self, step, survivor, text):
        self._choose_at(self._plot.place_of(step, survivor), text)


class SymbolSearchDriver(_SearchDriver):
    _PATH = "tracks.paths.symbols"

    @property
    def paths(self):
        return [path.tolist() for path in self._plot.paths]

    def unlisted_nodes(self):
        """Return each word and possible state that no listed alternative passes through."""
        return [
            (word, state)
            for word, step in enumerate(self._plot.trellis.steps)
            for state in step.states.tolist()
            if not self._plot.ranks_through(word, state)
        ]

    def click_node(self, word, state):
        self._plot.badges.clear()  # they may lie over a state
        self._click(QPointF(self._plot.xs[word], self._plot.ys[state]))

    def click_number(self, rank):
        self._click(self._plot.badges[rank])
