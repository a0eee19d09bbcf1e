"""The instructor's files: course.toml, assignments, and the course's own families."""
