/* What every test needs: cmocka, the corpus and scratch folders. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <fluxlens/open.h>

/* A path in the corpus of real captures. Skips the test, saying so, where there is none. */
char *corpus_path(const char *relative);

/* Each fails the test with the error's message. */
FlxDisk *open_path(const char *path);
FlxDisk *open_corpus(const char *relative);
FlxDisk *open_bytes(const char *name, GBytes *bytes);

/* Fails the test when there is none. */
const FlxFile *file_named(const FlxDisk *disk, const char *name);

/* The first finding with this code, or NULL. */
const FlxFinding *find_finding(const FlxDisk *disk, const char *code);

/* The path of a new folder that is removed, with all in it, when the variable leaves scope. */
typedef char Scratch;
Scratch *scratch_new(void);
void scratch_free(Scratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scratch, scratch_free)

/* Writes a file below the folder, making folders on the way. */
void scratch_write(const Scratch *scratch, const char *relative, const void *data, size_t size);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);
