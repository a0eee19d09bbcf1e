"""Which LMS a table was exported from, and which of its columns say who a student is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

# The headers of each role, the most preferred first, as `key` gives them.
_HEADERS = {
    "id": "id studentid studentnumber idnumber studentno studentidnumber matriculationnumber "
    "matrikelnummer idnummer studentnummer studentennummer numerodidentification numeroetudiant "
    "numerodeid numerodeidentificacao codiceidentificativo teilnehmerid iddeestudiante",
    "name": "name fullname studentname student vollstandigername nomcomplet nombrecompleto "
    "nomecompleto volledigenaam fulltnavn fullstandigtnamn naam navn namn teilnehmer etudiant "
    "estudiante",
    "first name": "firstname givenname vorname prenom nombre nome voornaam fornavn fornamn",
    "last name": "lastname surname familyname nachname nomdefamille nom apellidos apellido "
    "cognome sobrenome achternaam etternavn efternavn efternamn",
    "email": "email emailaddress mail emailadresse emailadres adressedecourriel adresseemail "
    "courriel direcciondecorreo correoelectronico indirizzoemail enderecodeemail epost "
    "epostadresse epostadress",
    "username": "username login benutzername anmeldename nomdutilisateur nombredeusuario "
    "gebruikersnaam brukernavn anvandarnamn",
    "other id": "sid netid userid uid candidatenumber candidateno kandidatnummer "
    "registrationnumber",
    "sis id": "sisuserid",
    "sis login": "sisloginid",
    "integration id": "integrationid",
    "section": "section abschnitt seccion",
    "org id": "orgdefinedid",
    "end": "endoflineindicator",
    "last access": "lastaccess availability letzterzugriff dernieracces ultimoacceso",
    "downloaded": "lastdownloadedfromthiscourse zuletztausdiesemkursgeladen "
    "derniertelechargementdepuiscecours ultimadescargadeestecurso",
    "groups": "groups gruppen groupes grupos groepen gruppi grupper",
    "group": "group gruppe groupe grupo groep gruppo grupp",
    "participant": "identifier identifiant identificador identificativo identificatie id",
    "grade": "grade bewertung note calificacion nota cijfer valutazione karakter betyg",
    "maximum": "maximumgrade bestwertung notemaximale calificacionmaxima notamaxima "
    "maximumcijfer valutazionemassima",
    "changeable": "gradecanbechanged bewertungkanngeandertwerden lanotepeutetremodifiee "
    "lacalificacionpuedesercambiada",
}
_KNOWN = {role: frozenset(headers.split()) for role, headers in _HEADERS.items()}
# These identify a student too. One is the id only in a list that has no other, not even an email.
_SPARE = (
    "identifier registration registrationno regno regnumber matriculation matric matrikelnr "
    "candidate candidateid examnumber rollnumber rollno githubusername"
)
NAMEABLE = {
    "id": "ID",
    "name": "Full name",
    "first name": "First name",
    "last name": "Last name",
    "email": "Email address",
    "username": "Username",
    "participant": "Identifier",
    "grade": "Grade",
    "maximum": "Maximum grade",
    "changeable": "Grade can be changed",
}
"""The roles that a user can give to a column, each with its header in English."""
_NAMES = ("name", "first name", "last name")
_BLACKBOARD_ITEM = re.compile(r"\]\s*\|\d+$")
_MOODLE_ITEM = re.compile(r"\((real|percentage|letter|punkte|brut)\)$", re.IGNORECASE)


@dataclass(frozen=True)
class Dialect:
    name: str
    identifiers: tuple[str, ...]
    """The roles that identify a student. The first that a row fills is the id.

    The id seeds a student's sheet, so this order never changes.
    """

    @property
    def roles(self) -> tuple[str, ...]:
        return (*self.identifiers, *_NAMES, "email")


CANVAS = Dialect("Canvas", ("id", "sis id", "sis login", "integration id"))
# The email address is the one identifier that all three of Moodle's exports show.
MOODLE = Dialect("Moodle", ("email", "username", "id"))
WORKSHEET = Dialect("Moodle", ("email", "username", "id", "participant"))
BLACKBOARD = Dialect("Blackboard", ("username", "id"))
BRIGHTSPACE = Dialect("Brightspace", ("org id", "username"))
PLAIN = Dialect("plain", ("id", "username", "other id"))


def key(header: str) -> str:
    """A header in lower case, with unaccented letters and digits only."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", header.casefold()))


def columns_of(header: Sequence[str], role: str) -> list[int]:
    """The columns that have the most preferred of a role's headers."""
    keys = [key(cell) for cell in header]
    best = next((known for known in _HEADERS[role].split() if known in keys), None)
    return [column for column, found in enumerate(keys) if found == best]


def column_of(header: Sequence[str], role: str) -> int | None:
    return next(iter(columns_of(header, role)), None)


def translated(header: Sequence[str], named: Mapping[str, str]) -> tuple[str, ...]:
    """The header with English in place of those that `named` has by role.

    Another column that would have had such a role gives it up.
    """
    english = NAMEABLE | ({"id": "ID number"} if "participant" in named else {})
    roles = {key(title): role for role, title in named.items() if key(title) in map(key, header)}
    rivals = {known for role in roles.values() for known in _KNOWN[role]}
    return tuple(
        english[roles[key(cell)]] if key(cell) in roles else "" if key(cell) in rivals else cell
        for cell in header
    )


def spare_columns(header: Sequence[str]) -> list[int]:
    """Every column that may identify a student, whatever the dialect, the most preferred first."""
    keys = [key(cell) for cell in header]
    usual = (known for role in PLAIN.identifiers for known in _HEADERS[role].split())
    return [keys.index(known) for known in (*usual, *_SPARE.split()) if known in keys]


def dialect_of(header: Sequence[str]) -> Dialect | None:
    """Whose export has this header row, or None if it is not the header of a class list."""
    keys = {key(cell) for cell in header}
    roles = {role for role, known in _KNOWN.items() if keys & known}
    if "id" in keys and (roles & {"sis id", "sis login"} or _starts_as_canvas(header, roles)):
        return CANVAS
    if "org id" in roles or {"username", "end"} <= roles:
        return BRIGHTSPACE
    typed = "id" in keys and "bestwertung" not in keys  # Moodle says ID only in German
    if not typed and {"participant", "grade"} <= roles and roles & {"maximum", "changeable"}:
        return WORKSHEET
    if any(map(_BLACKBOARD_ITEM.search, header)) or {"username", "last access"} <= roles:
        return BLACKBOARD
    if not typed and roles & set(MOODLE.identifiers) and _looks_like_moodle(header, roles):
        return MOODLE
    if roles & set(PLAIN.identifiers) or _student_is_id(header):
        return PLAIN
    return MOODLE if "email" in roles and roles & set(_NAMES) else None


def _student_is_id(header: Sequence[str]) -> bool:
    """A column called Student holds the name, unless another one does."""
    keys = set(map(key, header))
    return "student" in keys and bool(keys & {"name", "fullname", "studentname"})


def _starts_as_canvas(header: Sequence[str], roles: set[str]) -> bool:
    start = "".join(map(key, header[:3]))
    return "section" in roles and start in ("studentidsection", "lastnamefirstnameid")


def _looks_like_moodle(header: Sequence[str], roles: set[str]) -> bool:
    participants = {"first name", "last name", "email", "groups"} <= roles
    return participants or "downloaded" in roles or any(map(_MOODLE_ITEM.search, header))


def layout(header: Sequence[str], dialect: Dialect) -> dict[str, list[int]]:
    """The columns of each of the dialect's roles. More than one for a role is a fault."""
    found = {role: columns_of(header, role) for role in dialect.roles}
    if dialect is WORKSHEET:  # in German, ID is the participant and ID-Nummer the student's id
        rest = ["" if i in found["participant"] else cell for i, cell in enumerate(header)]
        found["id"] = columns_of(rest, "id")
    if dialect is BLACKBOARD and not found["username"]:  # in another language, in the same order
        found |= {"last name": [0], "first name": [1], "username": [2], "name": []}
    if dialect is PLAIN and not any(map(found.get, PLAIN.identifiers)):
        student = [i for i, cell in enumerate(header) if key(cell) == "student"]
        found["id"] = student if _student_is_id(header) else spare_columns(header)[:1]
    if dialect is CANVAS and found["id"] == [1]:
        found["name"] = [0]
    if found["first name"] and not found["last name"] and "name" in map(key, header):
        found["last name"], found["name"] = found["name"], []  # Name beside Vorname
    return found
