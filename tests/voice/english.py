"""The numbers that a voice of English gives to its phones and tones."""

from workbench.languages import find_language
from workbench.voice.contexts import ContextCodes

CODES = ContextCodes.of(find_language("en"))
PHONE_IDS, SILENCE_ID = CODES.phone_set.ids, CODES.phone_set.silence_id
