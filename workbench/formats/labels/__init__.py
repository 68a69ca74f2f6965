"""Label files of ELAN, HTK, Audacity and Xwaves."""
