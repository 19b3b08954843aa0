/* Opening the disk that a command is about, as the common options say. */
#pragma once

#include "command.h"

typedef enum {
    CLI_OPEN_DEFAULT = 0,
    CLI_OPEN_FOREIGN = 1 << 0,        /* flux of an unknown format will do */
    CLI_OPEN_LAST = 1 << 1,           /* no operand may follow the source */
    CLI_OPEN_ALL = 1 << 2,            /* further operands are captures of the same disk */
    CLI_OPEN_LISTS_FINDINGS = 1 << 3, /* a terminal need not be told them twice */
} CliOpenFlags;

/* For the help of a command that opens with CLI_OPEN_ALL. */
#define CLI_SEVERAL_SOURCES " Several SOURCEs are taken as captures of one disk."

extern const GOptionEntry cli_source_options[];

/* Takes the SOURCE operand, unless --demo stands in for it. */
FlxDisk *cli_open(CliRequest *request, CliOpenFlags flags, GError **error);

/* Opens a further disk: the overrides and its own audit apply, but not --with or --audit.
 * `progress`, unless NULL, is shown meanwhile. */
FlxDisk *cli_open_another(const char *source, const char *progress, GError **error);

/* The audit file that a change to this disk belongs in: the one that was given, or the one beside
 * its source. Fails where saving there would drop edits that were not applied. */
char *cli_audit_path(const FlxDisk *disk, GError **error);

/* Decodes the disk again with another audit, and the same overrides. */
FlxDisk *cli_redecode(const FlxDisk *disk, const FlxAudit *audit, GError **error);

bool cli_check_source_options(GError **error);

/* Sets `options` to the overrides and the number of threads. */
bool cli_read_source_options(FlxOptions *options, GError **error);

/* The FILE of --audit, or NULL. Sets `none` for --no-audit. */
const char *cli_audit_option(bool *none);

/* Whether an option was given that cannot hold for a whole collection. */
bool cli_options_name_one_disk(void);

/* Fails, listing the FlxChoices, when `id` is neither NULL nor among them. */
bool cli_check_choice(const char *what, const char *id, const GPtrArray *choices, GError **error);
