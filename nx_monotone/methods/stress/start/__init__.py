"""Layouts of low stress to start from. They need not be monotone."""
