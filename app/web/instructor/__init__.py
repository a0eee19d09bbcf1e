"""The instructor's pages, under `/i/{token}`. Each route finds its data through `desk`."""

from fastapi import APIRouter

from eigensheet.web.instructor import (
    class_pages,
    editor,
    entering,
    gradebook_pages,
    lms_pages,
    roster_pages,
    student_pages,
)

router = APIRouter()
# The pages under /-/ come first, since their paths would also fit an assignment's.
_ACROSS_THE_COURSE = (editor, roster_pages, gradebook_pages, lms_pages)
for _pages in (*_ACROSS_THE_COURSE, class_pages, student_pages, entering):
    router.include_router(_pages.router, prefix="/i/{token}")
