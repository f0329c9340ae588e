"""Private. The optional PL/Python layer: `entries` runs inside the server, and `files` and `script` put it there."""
