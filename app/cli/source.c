#include "source.h"

#include "output.h"

#include <fluxlens/audit.h>

enum { MAX_THREADS = 256, MAX_RECORD_SIZE = 65536, MAX_STEP = 4 };

static struct {
    char *demo;
    GStrv with;
    char *format;
    char *encoding;
    char *rate;
    char *channels;
    char *sample_rate;
    char *record_size;
    char *step;
    char *charset;
    char *threads;
    char *audit;
    gboolean no_audit;
} given;

static bool caller_shows_progress;

const GOptionEntry cli_source_options[] = {
    CLI_TEXT_OPTION("demo", 0, &given.demo, "Use a built-in demo in place of SOURCE", "[=ID]"),
    {"with", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.with,
     "Add a further capture of the same disk; may be repeated", "SOURCE"},
    CLI_TEXT_OPTION("audit", 0, &given.audit,
                    "Apply this audit file instead of the one beside the source", "FILE"),
    CLI_FLAG_OPTION("no-audit", 0, &given.no_audit, "Apply no audit file"),
    CLI_TEXT_OPTION("format", 0, &given.format, "Read as this format instead of detecting it",
                    "ID"),
    CLI_TEXT_OPTION("encoding", 0, &given.encoding, "Read flux as mfm or as fm", "ID"),
    CLI_TEXT_OPTION("rate", 0, &given.rate, "Read flux at this bit rate, such as 437.5", "KBIT/S"),
    CLI_TEXT_OPTION("channels", 0, &given.channels,
                    "Take a logic analyser's signal from these channels, such as 0,1", "LIST"),
    CLI_TEXT_OPTION("sample-rate", 0, &given.sample_rate,
                    "Take a logic analyser to have sampled at this rate, such as 24MHz", "RATE"),
    CLI_TEXT_OPTION("record-size", 0, &given.record_size, "Take every record to have this size",
                    "BYTES"),
    CLI_TEXT_OPTION("step", 0, &given.step,
                    "Keep every Nth cylinder: 2 for a 40-track disk read in an 80-track drive",
                    "N"),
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

bool cli_check_choice(const char *what, const char *id, const GPtrArray *choices, GError **error)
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

bool cli_read_source_options(FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) formats = flx_formats();
    *options =
        (FlxOptions){.format = given.format, .encoding = given.encoding, .charset = given.charset};
    options->channels = given.channels;
    options->sample_rate = given.sample_rate;
    if (given.audit && given.no_audit)
        return cli_misuse(error, "--audit and --no-audit contradict each other.");
    return cli_check_choice("format", given.format, formats, error) &&
           parse_rate(&options->cell_ns, error) &&
           cli_parse_number("--record-size", given.record_size, 1, MAX_RECORD_SIZE,
                            &options->record_size, error) &&
           cli_parse_number("--step", given.step, 1, MAX_STEP, &options->step, error) &&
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
    return cli_check_choice("demo", id, demos, error) ? flx_disk_open_demo(id, options, error)
                                                      : NULL;
}

/* Most disks open before progress could be read. */
static void show_progress(double fraction, const char *activity, void *started)
{
    const gint64 patience = G_USEC_PER_SEC / 2;
    if (g_get_monotonic_time() - *(const gint64 *)started < patience)
        return;
    g_autofree char *text = g_strdup_printf("%3.0f%%  %s", fraction * 100, activity);
    cli_progress(text);
}

/* `paths` is NULL for the demo. */
static FlxDisk *decode(const char *const *paths, const FlxAudit *audit, GError **error)
{
    FlxOptions options;
    gint64 started = g_get_monotonic_time();
    if (!cli_read_source_options(&options, error))
        return NULL;
    options.audit = audit;
    options.progress = caller_shows_progress ? NULL : show_progress;
    options.progress_data = &started;
    return paths ? flx_disk_open(paths, &options, error) : open_demo(&options, error);
}

/* An audit that was asked for must apply. One that merely lies there is passed over with a word. */
static FlxDisk *decode_audited(const char *const *paths, const char *audit_path, bool required,
                               GError **error)
{
    g_autoptr(GError) trouble = NULL;
    g_autoptr(FlxAudit) audit = flx_audit_load(audit_path, &trouble);
    FlxDisk *disk = audit ? decode(paths, audit, &trouble) : NULL;
    if (disk) {
        const uint32_t count = flx_audit_count(audit);
        cli_say("Applied the audit “%s”, with %u %s.%s", audit_path, count,
                count == 1 ? "edit or note" : "edits and notes",
                required ? "" : " --no-audit leaves it out.");
        return disk;
    }
    if (required || (audit && !g_error_matches(trouble, FLX_ERROR, FLX_ERROR_MISMATCH))) {
        g_propagate_error(error, g_steal_pointer(&trouble));
        return NULL;
    }
    cli_say("%s Going on without “%s”.", trouble->message, audit_path);
    return decode(paths, NULL, error);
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

static FlxDisk *open_disk(const char *const *paths, const char *audit_path, CliOpenFlags flags,
                          GError **error)
{
    g_autofree char *beside = paths && !given.no_audit ? flx_audit_default_path(paths[0]) : NULL;
    g_autoptr(FlxDisk) disk = NULL;
    if (audit_path)
        disk = decode_audited(paths, audit_path, true, error);
    else if (beside && g_file_test(beside, G_FILE_TEST_EXISTS))
        disk = decode_audited(paths, beside, false, error);
    else
        disk = decode(paths, NULL, error);

    if (!disk || !(flags & CLI_OPEN_FOREIGN || flx_disk_check_recognised(disk, error)))
        return NULL;
    if (!(flags & CLI_OPEN_LISTS_FINDINGS && cli_output_is_terminal()))
        warn_of_source(disk);
    return g_steal_pointer(&disk);
}

FlxDisk *cli_open(CliRequest *request, CliOpenFlags flags, GError **error)
{
    const char *source = given.demo ? NULL : cli_take_operand(request);
    if (!source && !given.demo) {
        cli_misuse(error, "A SOURCE is needed: a capture, an image, a folder or an archive.");
        return NULL;
    }
    const bool stands_alone = flags & CLI_OPEN_LAST || (flags & CLI_OPEN_ALL && given.demo);
    if ((stands_alone && !cli_check_no_operands(request, error)) ||
        !cli_check_source_options(error))
        return NULL;

    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_ptr_array_add(paths, (void *)source);
    while (flags & CLI_OPEN_ALL && *request->operands)
        g_ptr_array_add(paths, (void *)cli_take_operand(request));
    for (char **path = given.with; path && *path; path++)
        g_ptr_array_add(paths, *path);
    return open_disk(source ? (const char *const *)paths->pdata : NULL, given.audit, flags, error);
}

FlxDisk *cli_open_another(const char *source, const char *progress, GError **error)
{
    caller_shows_progress = progress != NULL;
    cli_progress(progress);
    return open_disk((const char *[]){source, NULL}, NULL, CLI_OPEN_DEFAULT, error);
}

char *cli_audit_path(const FlxDisk *disk, GError **error)
{
    if (given.audit)
        return g_strdup(given.audit);
    if (!disk->paths || !disk->paths[0]) {
        cli_misuse(error, "A demo has no place for an audit file: name one.");
        return NULL;
    }
    g_autofree char *path = flx_audit_default_path(disk->paths[0]);
    if (disk->audit || !g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    cli_misuse(error, "“%s” was not applied, so it is left as it is: name another file.", path);
    return NULL;
}

FlxDisk *cli_redecode(const FlxDisk *disk, const FlxAudit *audit, GError **error)
{
    FlxOptions options;
    if (!cli_read_source_options(&options, error))
        return NULL;
    options.audit = audit;
    return flx_disk_redecode(disk, &options, error);
}

bool cli_check_source_options(GError **error)
{
    FlxOptions options;
    return cli_read_source_options(&options, error);
}

bool cli_options_name_one_disk(void)
{
    return given.demo || given.with || given.audit;
}

const char *cli_audit_option(bool *none)
{
    *none = given.no_audit;
    return given.audit;
}
