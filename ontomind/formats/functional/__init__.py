"""OWL 2 functional syntax: its tokens, its grammar and a streaming parser."""
