"""Marking a class: submissions to marks, overrides, feedback and reports."""
