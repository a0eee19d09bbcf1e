import gc


def pytest_configure():
    # Thousands of collected tests and SymPy's classes make every full collection slow.
    gc.set_threshold(100_000, 20, 100)


def pytest_collection_finish():
    gc.freeze()
