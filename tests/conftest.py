import gc

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Each full collection walks the thousands of graphs that the tests share.
gc.set_threshold(20_000, 20, 100)
