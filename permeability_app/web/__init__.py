"""The pages. Views read a request, call `workflow`, and render."""
