"""The DL reasoners that `classify` can run, each in a process of its own."""
