/* Telling when two paths lead to one file, on any file system. */
#pragma once

#include <stdbool.h>

/* The full path that this one will lead to once its folders are made: links are followed as far
 * as it exists. */
char *flx_path_resolve(const char *path);

/* Whether both exist and are one file or folder, whatever link, mount or spelling leads there. */
bool flx_path_is_same(const char *a, const char *b);

/* What is left of a name on a file system that ignores case, composition and final dots. */
char *flx_name_fold(const char *name);
