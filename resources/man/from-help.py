#!/usr/bin/env python3
"""Usage: from-help.py CLI TEMPLATE OUTPUT

Fills a manual page's @COMMANDS@ and @OPTIONS@ from what the command line's --help prints.
"""
import re
import subprocess
import sys
from pathlib import Path

ENTRY = re.compile(r" {2,6}(\S.*?)(?: {2,}(.*))?$")


def roff(text):
    text = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + re.sub(r"[^\0-\x7f]", lambda match: rf"\[u{ord(match[0]):04X}]", text)


def entries_of(lines):
    """Pairs each term with its description, which may go on over more deeply indented lines."""
    entries = []
    for line in lines:
        if match := ENTRY.match(line):
            entries.append((match[1], match[2] or ""))
        else:
            entries[-1] = (entries[-1][0], f"{entries[-1][1]} {line.strip()}".strip())
    return entries


def read_help(*command):
    """Gives the usage lines, the paragraphs of prose, and the entries under each heading."""
    text = subprocess.run([*command, "--help"], check=True, capture_output=True).stdout.decode()
    usage, *blocks = (block.splitlines() for block in text.strip().split("\n\n"))
    lists = {block[0]: entries_of(block[1:]) for block in blocks if ENTRY.match(block[-1])}
    prose = [" ".join(block) for block in blocks if block[0] not in lists]
    return [line.removeprefix("Usage:").strip() for line in usage], prose, lists


def tagged(entries):
    return [f".TP\n\\fB{roff(term)}\\fR\n{roff(description)}" for term, description in entries]


def main(cli, template, output):
    helps = {name: read_help(cli, name) for name, _ in read_help(cli)[2]["Commands"]}
    own = [lists.pop("Options") for _, _, lists in helps.values()]
    common = [entry for entry in own[0] if all(entry in entries for entries in own)]

    commands, groups = [], {}
    for (name, (usage, prose, lists)), entries in zip(helps.items(), own):
        commands += [f".SS {name}", *(f"\\fB{roff(line)}\\fR\n.br" for line in usage)]
        commands += [f".PP\n{roff(paragraph)}" for paragraph in prose]
        commands += tagged(entry for entry in entries if entry not in common)
        for title, group in lists.items():
            groups.setdefault((title, tuple(group)), []).append(name)

    options = tagged(common)
    for (title, group), names in groups.items():
        options += [f".SS {roff(title)}", f"For {', '.join(names)}.", *tagged(group)]

    page = Path(template).read_text(encoding="ascii")
    page = page.replace("@COMMANDS@", "\n".join(commands)).replace("@OPTIONS@", "\n".join(options))
    Path(output).write_text(page, encoding="ascii")


if __name__ == "__main__":
    main(*sys.argv[1:])
