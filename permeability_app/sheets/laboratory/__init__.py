"""What the laboratory tests share."""
