#!/usr/bin/env python3
"""Writes a C file with a digest of the decoder's sources, so that no build takes up what another
has decoded: stamp-decoder.py OUTPUT DEPFILE"""
import hashlib
import pathlib
import sys

DECODER = pathlib.Path(__file__).resolve().parent.parent


def main(output, depfile):
    sources = sorted(
        path
        for path in DECODER.rglob("*")
        if path.is_file() and path.suffix in (".c", ".h", ".build") and path.name[0] != "."
    )
    sources.append(DECODER.parent / "meson.build")
    digest = hashlib.sha256()
    for path in sources:
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    pathlib.Path(output).write_text(f'const char flx_decoder_stamp[] = "{digest.hexdigest()}";\n')
    escaped = (str(path).replace("$", "$$").replace("#", "\\#").replace(" ", "\\ ") for path in sources)
    pathlib.Path(depfile).write_text(f"{output}: {' '.join(escaped)}\n", "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
