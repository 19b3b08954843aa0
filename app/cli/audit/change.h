/* The changes that the audit command can make. */
#pragma once

#include "command.h"

#include <fluxlens/audit.h>

extern const GOptionEntry cli_change_options[];

/* The FILE of -o, or NULL. */
const char *cli_change_output(void);

/* Takes the action and its operand, if there is one. Gives the audit as it should be: `audit`
 * itself, with another reference, when nothing is to change. */
FlxAudit *cli_change_audit(CliRequest *request, const FlxDisk *disk, const FlxAudit *audit,
                           GError **error);
