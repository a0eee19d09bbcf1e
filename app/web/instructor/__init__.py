"""The instructor's pages, under `/i/{token}`. Each route finds its data through `desk`."""

from fastapi import APIRouter

from eigensheet.web.instructor import class_pages, editor, roster_pages, student_pages

router = APIRouter()
# The roster comes first, since its paths would also fit an assignment's.
for _pages in (editor, roster_pages, class_pages, student_pages):
    router.include_router(_pages.router, prefix="/i/{token}")
