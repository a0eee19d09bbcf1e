"""`eigensheet list`."""

from eigensheet.commands import console, options


def list_families(
    words: options.Words = None, course: options.CourseFolder = None, as_json: options.Json = False
) -> None:
    """List the problem families by topic, or those that fit some words."""
    from eigensheet.generator.searching import by_topic

    options.use_course(course)
    found = options.families_that_fit(words)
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
                for family in found
            ]
        )
        return
    if not found:
        console.say(options.NOTHING_FITS)
        return
    for topic, families in by_topic(found).items():
        console.show_table(
            [topic, "Title", "Cases"],
            ([family.id, family.title, ", ".join(family.cases)] for family in families),
        )
        console.say("")
    if not words:
        console.say("Search with: eigensheet list WORDS")
    console.say("See one with: eigensheet show FAMILY --pdf sample.pdf")
