/* Reading sources without decoding them. Each helper fails the test when it is surprised. */
#pragma once

#include "source/source.h"
#include "support/support.h"

/* Those that take GBytes also release them. */
FlxInput *read_bytes(const char *name, GBytes *bytes);
FlxInput *read_path(const char *folder, const char *relative);

/* Checks the error's code, unless it is FLX_NONE, and a part of its message. */
void assert_bytes_refused(const char *name, GBytes *bytes, int code, const char *part);
void assert_path_refused(const char *folder, const char *relative, int code, const char *part);

/* A copy with `size` bytes at `offset` replaced, or of only the first `size` bytes. */
GBytes *patched(GBytes *bytes, size_t offset, const void *patch, size_t size);
GBytes *cut(GBytes *bytes, size_t size);

const FlxCapture *capture_at(const FlxInput *input, guint index);
FlxFlux *unpack_at(const FlxInput *input, guint index);

/* The captures' names, or the findings' codes, with a space between them. */
void assert_captures(const FlxInput *input, const char *names);
void assert_findings(const FlxInput *input, const char *codes);
