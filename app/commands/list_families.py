"""`eigensheet list`."""

from eigensheet.commands import console, options


def list_families(course: options.CourseFolder = None, as_json: options.Json = False) -> None:
    """List the problem families, with their cases."""
    from eigensheet.question_banks import families

    options.use_course(course)
    if as_json:
        console.show_json(
            [
                {
                    "id": family.id,
                    "title": family.title,
                    "topic": family.topic,
                    "version": family.version,
                    "levels": list(family.levels),
                    "cases": list(family.cases),
                    "givens": [{"name": g.name, "optional": g.optional} for g in family.givens],
                }
                for family in families()
            ]
        )
        return
    console.show_table(
        ["Family", "Title", "Cases"],
        ([family.id, family.title, ", ".join(family.cases)] for family in families()),
    )
    console.say("\nSee one with: eigensheet show FAMILY --pdf sample.pdf")
