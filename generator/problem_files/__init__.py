"""Problem files: a TOML file of parts on one story, as a Family."""
