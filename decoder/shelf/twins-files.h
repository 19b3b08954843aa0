/* Finding some of a disk's files on other disks. */
#pragma once

#include "shelf/donor.h"

typedef struct FlxFileMatcher FlxFileMatcher;

typedef enum {
    FLX_WANT_NAMES,    /* the few best names, each once */
    FLX_WANT_VERSIONS, /* every file, named or not */
} FlxFileWant;

FlxFileMatcher *flx_file_matcher_new(const GPtrArray *files, FlxFileWant want);
void flx_file_matcher_free(FlxFileMatcher *matcher);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFileMatcher, flx_file_matcher_free)

/* From any thread. */
void flx_file_matcher_visit(FlxFileMatcher *matcher, const FlxDonor *donor);

/* FlxFileTwin, in an order that does not depend on that of the visits. */
GPtrArray *flx_file_matcher_finish(FlxFileMatcher *matcher);
