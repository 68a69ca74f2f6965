"""Finding a corpus's recordings, speakers, transcripts and label files."""
