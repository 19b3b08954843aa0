/* A sigrok session file: a zip with INI text called "metadata", and samples in numbered chunks. */
#pragma once

#include "formats/microdrive/signal/mdv-samples.h"

typedef struct {
    const FlxSourceFile *file;
    GKeyFile *metadata;
    char *device;   /* the metadata's group */
    GArray *chunks; /* in numeric order */
    char *damage;   /* the first thing that was wrong with the samples, as a clause; or NULL */
} MdvSession;

/* Fails for a file without metadata or logic samples, and for one that unpacks past the limit. */
MdvSession *mdv_session_open(const FlxSourceFile *file, GError **error);
void mdv_session_free(MdvSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvSession, mdv_session_free)

/* A value of the device's, or NULL. */
char *mdv_session_value(const MdvSession *session, const char *key);

/* Fails only past a limit. */
bool mdv_session_read(MdvSession *session, MdvSamples *samples, GError **error);
