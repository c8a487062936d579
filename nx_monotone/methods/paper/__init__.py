"""The four methods of Oikonomou and Symvonis. Their coordinates never change."""
