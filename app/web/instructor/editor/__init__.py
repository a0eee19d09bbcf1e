"""Making and changing assignments in the browser."""

from fastapi import APIRouter

from eigensheet.web.instructor.editor import form_pages, sheet_pages

router = APIRouter()
for _pages in (form_pages, sheet_pages):
    router.include_router(_pages.router, prefix="/-/edit")
