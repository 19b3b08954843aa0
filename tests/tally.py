#!/usr/bin/python3
"""Counts the test cases in Meson's testlog.json, and names those that failed or were skipped.

Meson counts programs, so a case that cmocka skips for want of the corpus would pass unseen.
"""
import json
import re
import sys

CMOCKA_CASE = re.compile(r"^\[ *(OK|FAILED|ERROR|SKIPPED) *\] (\w+)$", re.MULTILINE)
TAP_CASE = re.compile(r"^(ok|not ok) \d+ (?:- )?([^#\n]*)(# SKIP)?", re.MULTILINE)
OUTCOMES = {"OK": "passed", "ok": "passed", "SKIP": "skipped", "SKIPPED": "skipped"}


def outcome(word):
    return OUTCOMES.get(word, "failed")


def cases_of(program):
    """Maps the name of each case that a program ran to its outcome."""
    output = program.get("stdout") or ""
    cases = {name: outcome(word) for word, name in CMOCKA_CASE.findall(output)}
    for word, name, skip in TAP_CASE.findall(output):
        cases[name.strip()] = "skipped" if skip else outcome(word)

    # A crash, a leak or a time-out fails the program without failing any case.
    whole = outcome(program["result"])
    if not cases or (whole == "failed" and "failed" not in cases.values()):
        cases["(the whole program)"] = whole
    return cases


def main(path):
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    with open(path, encoding="utf-8") as log:
        for program in map(json.loads, log):
            for name, result in cases_of(program).items():
                counts[result] += 1
                if result != "passed":
                    print(f"{result}: {program['name']}: {name}")
    print(", ".join(f"{count} {result}" for result, count in counts.items()))


if __name__ == "__main__":
    main(sys.argv[1])
