"""Checks the manual's links, or runs a tutorial.

Usage: check_manual.py [--pictures] CHECKOUT_OR_TUTORIAL...

For a checkout, each link must lead somewhere, and each page and picture must have a link to it.
For a tutorial, the commands of its console blocks must print what it shows, with `pru` on the PATH.
--pictures also renews the pictures that those commands draw.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MARK = "-- the next command --"


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", without_code(page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-") for words in headings}


def without_code(text: str) -> str:
    return re.sub(r"^```.*?^```", "", text, flags=re.MULTILINE | re.DOTALL)


def link_faults(root: Path) -> list[str]:
    pages = [root / "README.md", *sorted(root.glob("docs/**/*.md"))]
    unlinked = {*pages[1:], *root.glob("docs/images/*")}
    faults = []
    for page in pages:
        text = without_code(page.read_text())
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text):
            path, _, anchor = link.partition("#")
            target = (page.parent / path).resolve() if path else page
            unlinked -= {target} - {page}
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                faults.append(f"{page}: the link {link} leads nowhere")
        for path in re.findall(r"`((?:docs|model|rtl|scripts|tb)/[\w./-]+)", text):
            if not (ROOT / path).exists():
                faults.append(f"{page}: there is no {path}")
    return faults + [f"{path}: no page links to it" for path in sorted(unlinked)]


def steps_of(text: str) -> list[tuple[str, list[str]]]:
    """Each command of the page's console blocks, with the output that it shows."""
    steps: list[tuple[str, list[str]]] = []
    for block in re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        for line in block.splitlines():
            if line.startswith("$ "):
                steps.append((line[2:], []))
            else:
                steps[-1][1].append(line)
    return steps


def shows(lines: list[str], output: str) -> bool:
    """Whether the lines come in the output, in order. Three dots stand for anything."""
    rest = iter(output.splitlines())
    patterns = (".*".join(map(re.escape, line.split("..."))) for line in lines if line != "...")
    return all(any(re.fullmatch(pattern, line) for line in rest) for pattern in patterns)


def tutorial_faults(page: Path, keeps_pictures: bool) -> list[str]:
    text = page.read_text()
    steps = steps_of(text)
    if not steps:
        return [f"{page}: it has no command"]
    pictures = re.findall(r"<!-- picture: (.*) -->\n!.*\((.*)\)", text)
    # A later command may delete a picture.
    keep = "".join(f'cp {source} "$kept" 2>/dev/null; ' for source, _ in pictures)
    # Each mark keeps the status, for a page that shows it with `echo $?`.
    script = "".join(
        f'{command}\nstatus=$?; {keep}echo "{MARK}$status"; (exit $status)\n'
        for command, _ in steps
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tb").symlink_to(ROOT / "tb")
        shell = ["bash", "-c", "exec 2>&1; kept=$PWD\n" + script]
        printed = subprocess.run(
            shell, check=False, cwd=folder, stdout=subprocess.PIPE, text=True
        ).stdout
        for source, image in pictures:
            made = Path(folder, Path(source).name)
            if not made.exists():
                return [f"{page}: its commands do not write {source}; they printed:\n{printed}"]
            if keeps_pictures:
                shutil.copy(made, page.parent / image)
    results = re.findall(f"(.*?){MARK}(\\d+)\n", printed, re.DOTALL)
    if len(results) != len(steps):
        return [f"{page}: its shell ended early:\n{printed}"]
    faults = []
    for n, ((command, lines), (output, status)) in enumerate(zip(steps, results, strict=True)):
        may_fail = n + 1 < len(steps) and steps[n + 1][0] == "echo $?"
        if not shows(lines, output) or (status != "0" and not may_fail):
            faults.append(f"{page}: `{command}` exits with {status}, and prints:\n{output}")
    return faults


def main() -> int:
    paths = [Path(word).resolve() for word in sys.argv[1:] if word != "--pictures"]
    faults = []
    for path in paths:
        faults += (
            link_faults(path) if path.is_dir() else tutorial_faults(path, "--pictures" in sys.argv)
        )
    print("\n".join(faults or ["The manual holds."]))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
