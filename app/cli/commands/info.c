#include "describe.h"
#include "source.h"

#include <fluxlens/explain.h>

enum { MOST_NUMBERS_SHOWN = 6 };

static char *describe_captures(const FlxDisk *disk)
{
    g_autoptr(GPtrArray) kinds = g_ptr_array_new();
    for (guint i = 0; i < disk->captures->len; i++) {
        const char *kind = ((const FlxCapture *)disk->captures->pdata[i])->container_name;
        if (!g_ptr_array_find_with_equal_func(kinds, kind, g_str_equal, NULL))
            g_ptr_array_add(kinds, (void *)kind);
    }
    g_ptr_array_add(kinds, NULL);

    const guint files = disk->source_files->len;
    size_t size = 0;
    for (guint i = 0; i < files; i++)
        size += g_bytes_get_size(((const FlxSourceFile *)disk->source_files->pdata[i])->bytes);
    g_autofree char *names = g_strjoinv(", ", (char **)kinds->pdata);
    g_autofree char *amount = g_format_size(size);
    return g_strdup_printf("%s; %u file%s, %s", names, files, cli_plural(files), amount);
}

static char *describe_charsets(const FlxDisk *disk)
{
    g_autoptr(GPtrArray) choices = flx_disk_charsets(disk);
    g_autoptr(GString) others = g_string_new(NULL);
    const char *label = NULL;
    for (guint i = 0; i < choices->len; i++) {
        const FlxChoice *choice = choices->pdata[i];
        if (g_strcmp0(choice->id, disk->charset) == 0)
            label = choice->label;
        else
            g_string_append_printf(others, "%s%s", others->len ? ", " : "; --charset also takes ",
                                   choice->id);
    }
    return label ? g_strconcat(label, others->str, NULL) : NULL;
}

static void add_forms(CliTable *facts, const char *label, GPtrArray *taken_forms)
{
    g_autoptr(GPtrArray) forms = taken_forms;
    g_autofree char *text = forms ? cli_describe_forms(forms) : NULL;
    cli_table_add_fact(facts, label, text);
}

static void print_facts(const FlxDisk *disk)
{
    g_autoptr(CliTable) facts = cli_table_new(2, "|");
    g_autofree char *captures = describe_captures(disk);
    g_autofree char *charsets = describe_charsets(disk);
    g_autofree char *records = cli_count_records(disk->record_counts);
    g_autofree char *records_label = g_strconcat(disk->medium->record_word, "s", NULL);
    for (char **path = disk->paths; *path; path++)
        cli_table_add_fact(facts, "Source", *path);
    cli_table_add_fact(facts, "Container", captures);
    cli_table_add_fact(facts, "Recording", disk->variant);
    cli_table_add_fact(facts, "Characters", charsets);
    cli_table_add_fact(facts, records_label, records);
    cli_add_properties(facts, disk->properties);
    add_forms(facts, "Extracts as", disk->files->len ? flx_file_forms(disk, NULL) : NULL);
    add_forms(facts, "Converts to", flx_disk_forms(disk));
    cli_blank_line();
    cli_table_print(facts);
}

/* "0-29" for records in order, wherever the index cuts in; else the first few, from the lowest. */
static char *describe_order(const FlxTrack *track)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    guint start = 0;
    if (!order->len || !g_ptr_array_find(order, track->records->pdata[0], &start))
        return NULL;

    GString *text = g_string_new(NULL);
    bool ascending = true;
    int32_t number = 0;
    for (guint i = 0; i < order->len; i++) {
        const FlxRecord *record = order->pdata[(start + i) % order->len];
        ascending &= record == track->records->pdata[i];
        number = record->number;
        if (i < MOST_NUMBERS_SHOWN)
            g_string_append_printf(text, "%s%d", i ? " " : "", number);
    }
    if (ascending && order->len > 1)
        g_string_printf(text, "%d-%d", ((const FlxRecord *)order->pdata[start])->number, number);
    else if (order->len > MOST_NUMBERS_SHOWN)
        g_string_append(text, "…");
    return g_string_free(text, FALSE);
}

static void add_track(CliTable *table, const FlxDisk *disk, const FlxTrack *track)
{
    const double degrees = 360;

    g_autofree char *name = cli_track_name(disk, track->number, track->side);
    g_autofree char *order = describe_order(track);
    g_autofree char *tally = cli_describe_track(track);
    const bool formatted = track->state == FLX_TRACK_FORMATTED;

    cli_table_add_text(table, name);
    cli_table_add_measure(table, 0, track->passes->len);
    cli_table_add_measure(table, 1, track->rpm);
    cli_table_add_measure(table, 3, track->cell_ns / 1000);
    cli_table_add_measure(table, 0, track->record_size);
    cli_table_add_text(table, formatted ? order : NULL);
    if (formatted && order && track->rpm > 0) {
        const FlxGaps gaps = flx_track_gaps(track);
        cli_table_add(table, CLI_PLAIN, "%.1f°", gaps.typical * degrees);
        cli_table_add(table, CLI_PLAIN, "%.1f°", gaps.longest * degrees);
    } else {
        cli_table_add_text(table, NULL);
        cli_table_add_text(table, NULL);
    }
    cli_table_add_text(table, tally);
}

static void print_tracks(const FlxDisk *disk)
{
    g_autofree char *headings = g_strdup_printf(
        ">Track|>Reads|>RPM|>Cell µs|>Size|Order|>Gap|>Longest|%ss", disk->medium->record_word);
    g_autoptr(CliTable) table = cli_table_new(2, headings);
    for (guint i = 0; i < disk->tracks->len; i++)
        add_track(table, disk, disk->tracks->pdata[i]);
    if (disk->tracks->len)
        cli_heading("Tracks");
    cli_table_print(table);
}

static JsonObject *capture_json(const void *item)
{
    const FlxCapture *capture = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", capture->name);
    flx_json_set_text(object, "container", capture->container_name);
    json_object_set_boolean_member(object, "flux", capture->has_flux);
    flx_json_set_optional(object, "cylinder", capture->cylinder);
    json_object_set_int_member(object, "side", capture->side);
    return object;
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_FOREIGN | CLI_OPEN_ALL, error);
    if (!disk)
        return CLI_FAILED;

    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        flx_json_set_list(object, "captures", disk->captures, capture_json);
        flx_json_set_list(object, "tracks", disk->tracks, (FlxJsonFunc)flx_json_track);
        cli_print_json(object);
    } else {
        cli_print_title(disk);
        print_facts(disk);
        print_tracks(disk);
    }
    return CLI_DONE;
}

const CliCommand cli_info = {
    .name = "info",
    .operands = "SOURCE...",
    .summary = "Say what the disk is, and how each track is laid out",
    .details =
        "Each track has its speed, cell length, record size, the order in which its records "
        "pass the head, and the typical and the longest gap between them in degrees. Flux of "
        "an unknown format is described too." CLI_SEVERAL_SOURCES,
    .run = run,
};
