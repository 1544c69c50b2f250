"""Records of readings against time, as loggers write them."""
