"""layers.py LIBRARY TOOL: fails if code names a type of a folder that is not below its own. docs/architecture.md shows the order.

The order holds among the library's folders, and among the sub-folders of each. The files that stand directly in a folder are its
front: they may use its sub-folders, and be used by them. Of the library's internal types, the tool may use only those of OPEN_TO_TOOL.
"""
import re
import sys
from pathlib import Path

LAYERS = {
    "": [["Common"], ["Dom", "Framing"], ["Input", "Paths"], ["Fetching"], ["Dtds", "Schemas"], ["Scanning"], ["Sax", "Records", "Streams", "Validation"], ["Xmpp"]],
    "Common": [["Pool", "Lexical"], ["Values"]],
    "Dom": [["Flat"]],
    "Input": [["Sources"], ["Archives"], ["Http", "Text"]],
    "Input/Archives": [["Members"], ["Tar", "Zip"]],
    "Fetching": [["Catalogs"]],
    "Schemas": [["Patterns"], ["Types"], ["Loading"], ["Checking"]],
    "Dtds": [["Model"], ["Reading"]],
    "Scanning": [["Reader"], ["Checks"], ["Entities", "Events"], ["Trees", "Parallel"]],
    "Records": [["Resuming"], ["Cutting"], ["Running"], ["Tables", "Rewriting"]],
    "Records/Rewriting": [["Chunks", "Formatting", "Replacing"]],
}
OPEN_TO_TOOL = ("Common/", "Paths/", "Records/Rewriting/")
DECLARED = re.compile(r"^(public|internal)[\w ]* (?:class|struct|record|enum|interface) (\w+)", re.MULTILINE)
NOT_CODE = re.compile(r'//.*|"(?:[^"\\\n]|\\.)*"')
Folder = tuple[str, ...]


def read(project: Path) -> dict[Path, str]:
    return {file: NOT_CODE.sub("", file.read_text(encoding="utf-8")) for file in project.glob("**/*.cs")}


def types_in(code: str) -> set[str]:
    """A member may share its name with a type, so only what is written as a type counts: made, declared or called through."""
    names = {*re.findall(r"(?<![.\w])([A-Z]\w+)(?=\.[A-Z]|\?? [a-zA-Z_]\w*[\s,;)]|[<>])", code), *re.findall(r"new (\w+)", code)}
    return {name for name in names if not re.search(rf"(?:public|private|internal) (?:\w+ )*[\w<>?]+ {name}\b", code)}


def level(folder: Folder) -> int:
    for index, layer in enumerate(LAYERS.get("/".join(folder[:-1]), [])):
        if folder[-1] in layer:
            return index
    sys.exit(f"The folder {'/'.join(folder)} has no place in the order.")


def may_use(user: Folder, used: Folder) -> bool:
    for depth in range(1, min(len(user), len(used)) + 1):
        if user[:depth] != used[:depth]:
            return level(used[:depth]) < level(user[:depth])
    return True


library, tool = Path(sys.argv[1]), Path(sys.argv[2])
library_code, tool_code = read(library), read(tool)
folder_of = {file: file.relative_to(library).parts[:-1] for file in library_code}
declared = [(access, name, folder_of[file]) for file, code in library_code.items() for access, name in DECLARED.findall(code)]
home = {name: folder for _, name, folder in declared}
tools_own = {name for code in tool_code.values() for _, name in DECLARED.findall(code)}
hidden = {name for access, name, folder in declared if access == "internal" and not ("/".join(folder) + "/").startswith(OPEN_TO_TOOL)} - tools_own

wrong = [(file, name) for file, code in library_code.items() for name in types_in(code) & home.keys() if not may_use(folder_of[file], home[name])]
wrong += [(file, name) for file, code in tool_code.items() for name in types_in(code) & hidden]
for file, name in sorted(wrong):
    print(f"{file} uses {name} of {'/'.join(home[name])}")
print(f"{len(home)} types in {len(set(home.values()))} folders")
sys.exit(1 if wrong or not home else 0)
