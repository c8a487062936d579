"""Step 3: DOT text, and the files and objects that hold it."""
