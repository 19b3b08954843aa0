/* Standard output and error. Text is UTF-8 in any locale, and all but cli_write() make it
 * printable first, so callers may pass names and paths as they are. */
#pragma once

#include <fluxlens/json.h>

#define CLI_NAME "fluxlens-cli"

/* Colour only ever stresses a word that says the same, and only on a terminal. */
typedef enum {
    CLI_PLAIN,
    CLI_STRONG,
    CLI_FAINT,
    CLI_NOTABLE,
    CLI_DOUBTFUL,
    CLI_BAD,
} CliStyle;

CliStyle cli_status_style(FlxStatus status);
CliStyle cli_file_style(FlxFileStatus status);

bool cli_output_is_terminal(void);

/* The columns that a text takes. */
size_t cli_width(const char *text);

/* Writes as it is. */
void cli_write(const void *bytes, size_t size);

/* Part of a line. */
void cli_print(CliStyle style, const char *format, ...) G_GNUC_PRINTF(2, 3);

void cli_line(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_blank_line(void);

/* Comes after a blank line. */
void cli_heading(const char *title);

/* Ends a line that has reached column `indent`, wrapping back to that column. */
void cli_paragraph(CliStyle style, size_t indent, const char *format, ...) G_GNUC_PRINTF(3, 4);

void cli_print_json(JsonObject *object);

/* A line on standard error. */
void cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Keeps one line of standard error up to date, if that is a terminal; NULL clears it. */
void cli_progress(const char *text);

/* Whether standard output has failed, so that there is no use in going on. */
bool cli_output_failed(void);

/* False, having said why, when any of standard output did not arrive. */
bool cli_finish_output(void);

/* "s", unless the count is 1. */
const char *cli_plural(size_t count);

/* Formats, and makes printable. */
char *cli_format(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);

/* Declares `text`, and fills it from the calling function's `format` and what follows. */
#define CLI_FORMAT_ARGUMENTS(text, format)                                                         \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    g_autofree char *text = cli_format(format, arguments);                                         \
    va_end(arguments)
