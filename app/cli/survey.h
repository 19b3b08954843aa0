/* Going through the disks that some SOURCEs hold, one at a time. */
#pragma once

#include "command.h"

typedef struct CliSurvey CliSurvey;

typedef struct {
    const char *source;  /* NULL for a demo */
    const FlxDisk *disk; /* NULL when it could not be opened */
    const char *cause;   /* then, why not */
} CliOutcome;

/* Takes all the operands. A single disk is opened at once, and its failure is this one's. */
CliSurvey *cli_survey_new(CliRequest *request, GError **error);
void cli_survey_free(CliSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliSurvey, cli_survey_free)

guint cli_survey_count(const CliSurvey *survey);

/* Fails when `path` is one of the disks, or lies in one. */
bool cli_survey_check_outside(const CliSurvey *survey, const char *path, GError **error);

/* Opens the next disk, and lets go of the last. NULL after them all. */
const CliOutcome *cli_survey_next(CliSurvey *survey);

/* One line on the disk, for a list that grows as the survey goes on. */
void cli_survey_print_row(const CliSurvey *survey, const CliOutcome *outcome);
void cli_survey_print_total(const CliSurvey *survey);

/* CLI_FAILED if any disk could not be opened; else CLI_DAMAGE if any has damage. */
CliExit cli_survey_exit(const CliSurvey *survey);
