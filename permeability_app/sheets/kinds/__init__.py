"""One package for each kind of test. The registry finds each by its `KIND`."""
