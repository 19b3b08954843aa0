/* What both forms of the report tell of a disk, beyond the model itself. */
#pragma once

#include <fluxlens/json.h>

typedef struct {
    const FlxDisk *disk;
    guint number;            /* among the disks of its report, from 1 */
    bool has_content;        /* or else the disk is redacted, and its bytes are not to be shown */
    GPtrArray *diagnoses;    /* FlxDiagnosis */
    FlxHistogram *histogram; /* NULL without flux */
    GPtrArray *advice;       /* FlxAdvice */
    GPtrArray *hashes;       /* the SHA-256 of each source file */
    GPtrArray *recoveries;   /* FlxRecord: all that took more than a direct read, or failed it */
} FlxSubject;

/* Fails only when cancelled. */
FlxSubject *flx_subject_new(const FlxDisk *disk, GCancellable *cancellable, GError **error);
void flx_subject_free(FlxSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSubject, flx_subject_free)

/* Whether the record is among the recoveries. */
bool flx_subject_lists(const FlxRecord *record);

/* The id of its row in the page. */
char *flx_subject_file_anchor(const FlxSubject *subject, const FlxFile *file);
char *flx_subject_record_anchor(const FlxSubject *subject, const FlxRecord *record);

/* Appends the diagnoses of one severity, if there are any, under a title. */
void flx_subject_add_diagnoses(const FlxSubject *subject, FlxSeverity severity, const char *title,
                               GString *html);

/* Appends a link to each diagnosis that touches the file. */
void flx_subject_add_causes(const FlxSubject *subject, const FlxFile *file, GString *html);

/* Appends an <article> with the id "disk-NUMBER". */
void flx_subject_add_html(const FlxSubject *subject, GString *html);

void flx_subject_add_json(const FlxSubject *subject, JsonObject *object);
