"""What English punctuation says of sentences, tones and emphasis."""
