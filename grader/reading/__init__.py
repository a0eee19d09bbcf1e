"""A student's text to an exact value. Nothing in it is ever run as code.

The stages, in order:

| stage | modules |
| --- | --- |
| plain text, mapped to what was typed | signs, printouts, drawings, pictures, dialects, latex |
| the value apart from its asides | named_entries, units, asides, remarks |
| the value alone | labels, placing, phrases, multiplicities, pieces, commas |
| tokens | coefficients, tokens, names |
| syntax tree | grammar, spacing, juxtaposition, conditions |
| value | evaluation, products, structures, shapes, forms, ranges, choices, decimals, restatements |
"""

from eigensheet.grader.reading.decimals import Decimal
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.labels import Asked
from eigensheet.grader.reading.reader import read, read_value
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.signs import is_blank

__all__ = ["Asked", "Decimal", "Reading", "Unreadable", "is_blank", "read", "read_value"]
