"""The player, the recorder and the choice of device."""
