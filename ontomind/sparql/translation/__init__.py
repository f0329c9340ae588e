"""The second stage: from the parse tree to the algebra, checking the rules that the grammar leaves out."""
