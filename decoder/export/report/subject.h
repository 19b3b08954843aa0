/* What both forms of the report tell of a disk, beyond the model itself. */
#pragma once

#include <fluxlens/json.h>

typedef struct {
    const FlxDisk *disk;
    FlxHistogram *histogram; /* NULL without flux */
    GPtrArray *advice;       /* FlxAdvice */
    GPtrArray *hashes;       /* the SHA-256 of each source file */
    GPtrArray *recoveries;   /* FlxRecord: all that took more than a direct read, or failed it */
} FlxSubject;

/* Fails only when cancelled. */
FlxSubject *flx_subject_new(const FlxDisk *disk, GCancellable *cancellable, GError **error);
void flx_subject_free(FlxSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSubject, flx_subject_free)

/* Appends an <article> with the id "disk-NUMBER". */
void flx_subject_add_html(const FlxSubject *subject, guint number, GString *html);

void flx_subject_add_json(const FlxSubject *subject, JsonObject *object);
