"""Who gets which problems, the manifest that records it, and the printed sheets."""
