/* Errors whose sentences start with a file's name, made safe to show. Each returns false. */
#pragma once

#include <fluxlens/base.h>

bool flx_fail(const char *name, GError **error, FlxError code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
bool flx_fail_foreign(const char *name, GError **error);
bool flx_fail_errno(const char *name, GError **error, int number);

/* For a count that is past one of the stated limits: “16” “levels of folders”. */
bool flx_fail_limit(const char *name, GError **error, uint64_t limit, const char *unit);
