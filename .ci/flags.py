"""flags.py TOOL PAGE: fails if the tool has a command or a flag that the page does not name, or the page a flag that the tool lacks."""
import re
import subprocess
import sys
from pathlib import Path


def help_of(*command: str) -> str:
    return subprocess.run([sys.argv[1], *command, "--help"], capture_output=True, text=True, check=True).stdout


def flags_in(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", text))


page = Path(sys.argv[2]).read_text(encoding="utf-8")
commands = re.findall(r"^  ([a-z]+) ", help_of().split("Commands:")[1].split("Example")[0], re.MULTILINE)
offered = flags_in(help_of() + "".join(map(help_of, commands)))
wrong = [command for command in commands if f"## {command}\n" not in page] + sorted(offered ^ flags_in(page))
print(f"The tool and the page differ in: {', '.join(wrong)}" if wrong else f"{len(commands)} commands, {len(offered)} flags")
sys.exit(1 if wrong or not commands else 0)
