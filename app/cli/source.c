#include "source.h"

#include "output.h"

enum { MAX_THREADS = 256, MAX_RECORD_SIZE = 65536 };

static struct {
    char *demo;
    GStrv with;
    char *format;
    char *encoding;
    char *rate;
    char *record_size;
    char *charset;
    char *threads;
} given;

const GOptionEntry cli_source_options[] = {
    CLI_TEXT_OPTION("demo", 0, &given.demo, "Use a built-in demo in place of SOURCE", "[=ID]"),
    {"with", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.with,
     "Add a further capture of the same disk; may be repeated", "SOURCE"},
    CLI_TEXT_OPTION("format", 0, &given.format, "Read as this format instead of detecting it",
                    "ID"),
    CLI_TEXT_OPTION("encoding", 0, &given.encoding, "Read flux as mfm or as fm", "ID"),
    CLI_TEXT_OPTION("rate", 0, &given.rate, "Read flux at this bit rate, such as 437.5", "KBIT/S"),
    CLI_TEXT_OPTION("record-size", 0, &given.record_size, "Take every record to have this size",
                    "BYTES"),
    CLI_TEXT_OPTION("charset", 0, &given.charset,
                    "Read text in this character set; info lists them", "ID"),
    CLI_TEXT_OPTION("threads", 0, &given.threads,
                    "Decode on this many threads instead of all cores", "COUNT"),
    G_OPTION_ENTRY_NULL,
};

static bool parse_rate(double *cell_ns, GError **error)
{
    const double least = 10;
    const double most = 2000;
    const double cell_ns_at_one_kbit = 5e5; /* a bit takes two cells */
    if (!given.rate)
        return true;
    char *end = NULL;
    const double rate = g_ascii_strtod(given.rate, &end);
    if (*end || !(rate >= least && rate <= most))
        return cli_misuse(error, "--rate takes a number of kbit/s from %g to %g, not “%s”.", least,
                          most, given.rate);
    *cell_ns = cell_ns_at_one_kbit / rate;
    return true;
}

static bool check_choice(const char *what, const char *id, const GPtrArray *choices, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; id && i < choices->len; i++) {
        const FlxChoice *choice = choices->pdata[i];
        if (g_str_equal(choice->id, id))
            return true;
        g_string_append_printf(known, "%s%s", i ? ", " : "", choice->id);
    }
    return !id || cli_misuse(error, "There is no %s called “%s”. The choices are: %s.", what, id,
                             known->str);
}

static bool read_options(FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) formats = flx_formats();
    *options =
        (FlxOptions){.format = given.format, .encoding = given.encoding, .charset = given.charset};
    return check_choice("format", given.format, formats, error) &&
           parse_rate(&options->cell_ns, error) &&
           cli_parse_number("--record-size", given.record_size, 1, MAX_RECORD_SIZE,
                            &options->record_size, error) &&
           cli_parse_number("--threads", given.threads, 1, MAX_THREADS, &options->threads, error);
}

static FlxDisk *open_demo(const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    const char *id = *given.demo ? given.demo : NULL;
    if (given.with) {
        cli_misuse(error, "--with cannot add captures to a demo.");
        return NULL;
    }
    return check_choice("demo", id, demos, error) ? flx_disk_open_demo(id, options, error) : NULL;
}

static FlxDisk *open_captures(const char *source, const FlxOptions *options, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, source);
    if (given.with)
        g_strv_builder_addv(builder, (const char **)given.with);
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    return flx_disk_open((const char *const *)paths, options, error);
}

/* What bears on every result, whatever the command goes on to print. */
static void warn_of_source(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (finding->severity == FLX_SEVERITY_ERROR && finding->place.track == FLX_NONE)
            cli_say("%s: %s", disk->name, finding->message);
    }
}

FlxDisk *cli_open(CliRequest *request, CliOpenFlags flags, GError **error)
{
    FlxOptions options;
    const char *source = given.demo ? NULL : cli_take_operand(request);
    if (!source && !given.demo) {
        cli_misuse(error, "A SOURCE is needed: a capture, an image, a folder or an archive.");
        return NULL;
    }
    if ((flags & CLI_OPEN_LAST && !cli_check_no_operands(request, error)) ||
        !read_options(&options, error))
        return NULL;

    g_autoptr(FlxDisk) disk =
        source ? open_captures(source, &options, error) : open_demo(&options, error);
    if (!disk || !(flags & CLI_OPEN_FOREIGN || flx_disk_check_recognised(disk, error)))
        return NULL;
    warn_of_source(disk);
    return g_steal_pointer(&disk);
}
