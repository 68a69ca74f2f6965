"""Finding a query's hits in an index of the corpus's labels."""
