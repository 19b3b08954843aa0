/* What a command is, and what it is asked to do. */
#pragma once

#include <fluxlens/open.h>

typedef enum {
    CLI_DONE = 0,
    CLI_DAMAGE = 1, /* done, but damage was met */
    CLI_FAILED = 2, /* the GError says why; without one, stderr already does */
} CliExit;

typedef struct {
    bool json;
    char **operands; /* those not yet taken; NULL-terminated, and any bytes but NUL */
} CliRequest;

typedef struct {
    const char *name;
    const char *operands; /* for the usage line */
    const char *summary;  /* one line */
    const char *details;  /* for its own --help */
    const GOptionEntry *options;
    bool takes_no_source;
    CliExit (*run)(CliRequest *request, GError **error);
} CliCommand;

extern const CliCommand cli_audit, cli_bag, cli_compare, cli_convert, cli_demo, cli_extract,
    cli_histogram, cli_info, cli_ls, cli_match, cli_records, cli_report, cli_search, cli_shelf,
    cli_show, cli_verify, cli_versions;

/* GLib converts string arguments from the locale, which fails in the C locale. File names it
 * leaves as they are, so all text is taken as that. */
#define CLI_TEXT_OPTION(name, letter, variable, help, placeholder)                                 \
    {                                                                                              \
        name, letter, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME, variable, help, placeholder       \
    }
#define CLI_FLAG_OPTION(name, letter, variable, help)                                              \
    {                                                                                              \
        name, letter, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE, variable, help, NULL                  \
    }

/* Sets an error that is the user's to mend by calling differently, and gives false. */
bool cli_misuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* NULL when none is left. */
const char *cli_take_operand(CliRequest *request);

/* Fails with `complaint` when none is left, and fails too when more than one is. */
const char *cli_take_last_operand(CliRequest *request, const char *complaint, GError **error);

bool cli_check_no_operands(const CliRequest *request, GError **error);

/* Leaves `number` alone when `text` is NULL. */
bool cli_parse_number(const char *option, const char *text, uint32_t least, uint32_t most,
                      uint32_t *number, GError **error);
