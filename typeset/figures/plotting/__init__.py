"""What the plots of classical control share: a system in floats, and axes to draw it on."""
