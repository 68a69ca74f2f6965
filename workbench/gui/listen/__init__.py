"""The Listen workspace: design, run and analyse listening tests."""
