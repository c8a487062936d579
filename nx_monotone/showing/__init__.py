"""From positions to a picture: matplotlib, DOT, and the sizing that they share."""
