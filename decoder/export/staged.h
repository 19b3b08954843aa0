/* A file that is written in full out of sight, and only then given its name. */
#pragma once

#include "system/files.h"

#include <fluxlens/base.h>

typedef struct FlxStaged FlxStaged;

/* Puts the bytes safely on the file system that `path` lies on. */
FlxStaged *flx_staged_new(const char *path, GBytes *bytes, GError **error);

/* Without `replace`, a name that is taken at that very moment gives G_IO_ERROR_EXISTS. */
bool flx_staged_commit(FlxStaged *staged, bool replace, GError **error);

/* Leaves no trace of one that was not committed. */
void flx_staged_free(FlxStaged *staged);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxStaged, flx_staged_free)

/* Sets "Cannot write “PATH”: CAUSE." and gives false. A NULL cause is that of the errno `code`. */
bool flx_write_failed(GError **error, const char *path, int code, const char *cause);
