#include "output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 100, LEAST_WRAP = 24 };

static int output_errno;
static bool progress_shown;

CliStyle cli_status_style(FlxStatus status)
{
    static const CliStyle styles[FLX_STATUS_COUNT] = {
        [FLX_STATUS_RECOVERED] = CLI_NOTABLE, [FLX_STATUS_EDITED] = CLI_NOTABLE,
        [FLX_STATUS_GUESSED] = CLI_DOUBTFUL,  [FLX_STATUS_BAD] = CLI_BAD,
        [FLX_STATUS_MISSING] = CLI_BAD,       [FLX_STATUS_BLANK] = CLI_FAINT,
    };
    return styles[status];
}

CliStyle cli_file_style(FlxFileStatus status)
{
    return cli_status_style(flx_file_status_look(status));
}

bool cli_output_is_terminal(void)
{
    return isatty(STDOUT_FILENO);
}

static bool is_capable_terminal(int fd)
{
    return isatty(fd) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static bool uses_colour(void)
{
    static int answer = -1;
    if (answer < 0) {
        const char *no_colour = g_getenv("NO_COLOR");
        answer = is_capable_terminal(STDOUT_FILENO) && !(no_colour && *no_colour);
    }
    return answer;
}

static size_t columns_of(int fd)
{
    struct winsize size;
    return ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

/* The columns that lines may take. */
static size_t page_columns(void)
{
    static size_t columns;
    if (!columns)
        columns = columns_of(STDOUT_FILENO);
    return columns;
}

static size_t character_width(const char *at)
{
    if (g_ascii_isprint(*at))
        return 1;
    const gunichar character = g_utf8_get_char(at);
    return g_unichar_iszerowidth(character) ? 0 : 1 + (size_t)g_unichar_iswide(character);
}

size_t cli_width(const char *text)
{
    size_t width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += character_width(text);
    return width;
}

void cli_write(const void *bytes, size_t size)
{
    if (progress_shown)
        cli_progress(NULL);
    if (size && !output_errno && fwrite(bytes, 1, size, stdout) != size)
        output_errno = errno;
}

static void write_text(const char *text)
{
    cli_write(text, strlen(text));
}

static void write_styled(CliStyle style, const char *text, size_t size)
{
    static const char *const escapes[] = {
        [CLI_STRONG] = "\033[1m",    [CLI_FAINT] = "\033[2m",  [CLI_NOTABLE] = "\033[36m",
        [CLI_DOUBTFUL] = "\033[33m", [CLI_BAD] = "\033[1;31m",
    };
    const bool styled = style != CLI_PLAIN && uses_colour();
    if (styled)
        write_text(escapes[style]);
    cli_write(text, size);
    if (styled)
        write_text("\033[0m");
}

char *cli_format(const char *format, va_list arguments)
{
    char *text = g_strdup_vprintf(format, arguments);
    const char *at = text;
    while (g_ascii_isprint(*at))
        at++;
    if (!*at)
        return text;
    g_autofree char *unsafe = text;
    return flx_printable(unsafe);
}

void cli_print(CliStyle style, const char *format, ...)
{
    CLI_FORMAT_ARGUMENTS(text, format);
    write_styled(style, text, strlen(text));
}

void cli_line(const char *format, ...)
{
    CLI_FORMAT_ARGUMENTS(text, format);
    write_text(text);
    cli_blank_line();
}

void cli_blank_line(void)
{
    write_text("\n");
}

void cli_heading(const char *title)
{
    cli_blank_line();
    cli_print(CLI_STRONG, "%s", title);
    cli_blank_line();
}

/* The last space within `room` columns; a word that is longer stays whole. */
static const char *find_break(const char *text, size_t room)
{
    const char *space = NULL;
    size_t width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        if (*text == ' ')
            space = text;
        width += character_width(text);
        if (width > room && space)
            return space;
    }
    return text;
}

void cli_paragraph(CliStyle style, size_t indent, const char *format, ...)
{
    CLI_FORMAT_ARGUMENTS(text, format);
    const size_t room = MAX(page_columns(), indent + LEAST_WRAP) - indent;
    for (const char *at = text;;) {
        const char *end = find_break(at, room);
        write_styled(style, at, (size_t)(end - at));
        cli_blank_line();
        at = end + strspn(end, " ");
        if (!*at)
            return;
        cli_print(CLI_PLAIN, "%*s", (int)indent, "");
    }
}

void cli_print_json(JsonObject *object)
{
    g_autofree char *text = flx_json_format(object, true);
    write_text(text);
    cli_blank_line();
}

static void flush(void)
{
    if (fflush(stdout) != 0 && !output_errno)
        output_errno = errno;
}

void cli_say(const char *format, ...)
{
    CLI_FORMAT_ARGUMENTS(text, format);
    cli_progress(NULL);
    flush();
    fprintf(stderr, CLI_NAME ": %s\n", text);
}

void cli_progress(const char *text)
{
    if (text ? !is_capable_terminal(STDERR_FILENO) : !progress_shown)
        return;
    flush();

    /* A line that wrapped could not be taken back. */
    g_autofree char *shown = flx_printable(text ? text : "");
    const size_t room = columns_of(STDERR_FILENO);
    while (cli_width(shown) >= room)
        *g_utf8_prev_char(shown + strlen(shown)) = '\0';
    fprintf(stderr, "\r\033[K%s", shown);
    progress_shown = text != NULL;
}

bool cli_output_failed(void)
{
    return output_errno != 0;
}

bool cli_finish_output(void)
{
    cli_progress(NULL);
    flush();
    /* Someone who pipes into head has no need to be told. */
    if (output_errno && output_errno != EPIPE)
        cli_say("The output could not be written in full: %s.", g_strerror(output_errno));
    return !output_errno;
}

const char *cli_plural(size_t count)
{
    return count == 1 ? "" : "s";
}
