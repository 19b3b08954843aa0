/* What is remembered between runs, in fluxlens/state.ini under the user's state folder.
 *
 * Every call goes to the file, which other running copies share. A file that is broken or cannot
 * be written costs only what was remembered. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

int flx_state_get_number(const char *key, int fallback);
void flx_state_set_number(const char *key, int value);

/* NULL when none is remembered. */
char *flx_state_get_path(const char *key);
void flx_state_set_path(const char *key, const char *path);

typedef struct {
    GStrv paths;
    char *audit_path; /* or NULL */
    char *name;
    char *summary;
} FlxRecent;

/* FlxRecent, latest first, without those whose sources are gone. */
GPtrArray *flx_state_get_recent(void);
void flx_state_add_recent(const FlxDisk *disk, const char *audit_path);
void flx_state_clear_recent(void);

G_END_DECLS
