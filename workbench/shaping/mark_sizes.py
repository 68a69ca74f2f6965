"""How much each mark asks for. Selection aims at it and shaping completes it.

Pitch is in semitones from the speaker's median. Stretch is length over the usual length of the
same phones. The sizes are modest ones for read speech, checked as docs/methods/marks.md describes.
"""

EMPHASIS_LEAD_SEMITONES = 3.0  # over the highest other word of its phrase
EMPHASIS_LEAD_DB = 3.0
EMPHASIS_STRETCH = 1.35  # of the stressed syllable
FINAL_EMPHASIS_STRETCH = 1.7  # a phrase's last syllable is long already
SHORTEST_EMPHASIS_S = 0.22  # of the stressed syllable: "a" and "in" need room for a peak
NO_ACCENT_SEMITONES = 0.3
ACCENT_STRETCH = 1.15
NO_ACCENT_STRETCH = 1.05
BREAK_STRETCH = 1.6  # of the last rhyme
NO_BREAK_STRETCH = 1.5
# Where an alternative differs from the best one, by how much it must.
CONTRAST_SEMITONES, CONTRAST_S = 2.7, 0.1
SHORTEST_TONE_S = 0.16  # of voicing, for a rise to be heard
IMPOSED_LIMITS_SEMITONES = (-12.0, 18.0)  # about as far as PSOLA keeps a voice a voice
MOST_SHIFT_SEMITONES = 18.0  # of any one period, likewise
# A smaller shortfall is not worth touching the recording for.
UNHEARD_SEMITONES, UNHEARD_DB, UNHEARD_S = 0.3, 0.5, 0.01
