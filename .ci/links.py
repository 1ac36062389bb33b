"""links.py PAGE...: fails if a page links to a file or a heading of the project that does not exist."""
import re
import sys
from pathlib import Path


def prose_of(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page: Path, link: str) -> bool:
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    return target.exists() and (not anchor or anchor in anchors_of(target))


links = [(page, link) for page in map(Path, sys.argv[1:]) for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose_of(page))]
broken = [f"{page}: {link}" for page, link in links if not leads_somewhere(page, link)]
print(*broken, f"{len(links) - len(broken)} of {len(links)} links lead somewhere", sep="\n")
sys.exit(1 if broken or not links else 0)
