/* The different payloads that a repair can start from. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

typedef struct {
    const FlxReading *reading; /* of those with this payload, one that passes if any does */
    guint count;               /* readings with this payload; 0 for a candidate */
    guint rank;                /* of a candidate, from 1 */
} FlxVersion;

/* FlxVersions of the record's size: the one in use, then the candidates, likeliest first, then the
 * other readings, those that pass their checksum and the commonest first. */
GArray *flx_versions_of(const FlxRecord *record);

/* The offsets, as ints, that the best reading or a candidate calls into question or, failing those,
 * any reading: after a slip, a bad reading disputes every byte. */
GArray *flx_versions_doubts(const FlxRecord *record);

char *flx_version_title(const FlxVersion *version, const FlxRecord *record);

/* Its checksum, and how it differs from the payload in use. */
char *flx_version_detail(const FlxVersion *version, const FlxRecord *record);

/* For the audit: "candidate 2". */
char *flx_version_origin(const FlxVersion *version);

G_END_DECLS
