/* A file as hex or as text. */
#include "show/dump.h"
#include "show/show.h"

#include <fluxlens/text.h>
#include <string.h>

enum { MOST_STRETCHES_LISTED = 12, MOST_DOUBTS_LISTED = 8 };

static void add_ranges(CliTable *facts, const char *label, GArray *ranges, guint most)
{
    g_autofree char *list = cli_take_ranges(ranges, most);
    cli_table_add_fact(facts, label, list);
}

void cli_print_file_facts(const FlxFile *file)
{
    g_autofree char *name = cli_file_name(file);
    cli_print(CLI_STRONG, "%s", name);
    cli_print(CLI_PLAIN, " · %s%s · %zu bytes · ",
              file->remnant    ? "remnant of "
              : file->inferred ? "inferred "
                               : "",
              flx_file_kind_name(file->kind), g_bytes_get_size(file->data));
    cli_print(cli_file_style(file->status), "%s", flx_file_status_name(file->status));
    cli_blank_line();
    cli_blank_line();

    g_autoptr(CliTable) facts = cli_table_new(2, "|");
    g_autofree char *hash = flx_file_sha256(file);
    g_autofree char *loads =
        file->program ? cli_describe_program(file, MOST_STRETCHES_LISTED) : NULL;
    g_autofree char *code =
        file->program && file->program->language ? flx_program_describe_start(file->program) : NULL;
    cli_table_add_fact(facts, "Code", code);
    cli_table_add_fact(facts, "Loads", loads);
    cli_add_properties(facts, file->properties);
    add_ranges(facts, "Unsound bytes", flx_file_unsound_ranges(file), 0);
    add_ranges(facts, "Unread bytes", flx_file_unread_ranges(file), MOST_DOUBTS_LISTED);
    add_ranges(facts, "Doubtful bytes", flx_file_doubtful_ranges(file), MOST_DOUBTS_LISTED);
    add_ranges(facts, "Edited bytes", flx_file_edited_ranges(file), 0);
    cli_table_add_fact(facts, "SHA-256", hash);
    cli_table_print(facts);
}

static void flag_ranges(uint8_t *doubt, GArray *ranges, FlxDoubt flag)
{
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange *range = &g_array_index(ranges, FlxRange, i);
        memset(doubt + range->offset, (int)flag, range->length);
    }
    g_array_unref(ranges);
}

static uint8_t *flag_doubt(const FlxFile *file)
{
    uint8_t *doubt = g_malloc0(g_bytes_get_size(file->data));
    flag_ranges(doubt, flx_file_doubtful_ranges(file), FLX_DOUBT_UNSURE);
    flag_ranges(doubt, flx_file_unread_ranges(file), FLX_DOUBT_UNREAD);
    return doubt;
}

static void print_piece(const CliDump *dump, const FlxPiece *piece)
{
    const FlxRecord *record = piece->record;
    const FlxStatus status = record ? record->status : FLX_STATUS_MISSING;
    g_autofree char *place = record ? cli_record_place(dump->disk, record) : NULL;
    cli_print(CLI_FAINT, "%s · ", place ? place : "Place unknown");
    cli_print(cli_status_style(status), "%s", flx_status_name(status));
    if (piece->guessed)
        cli_print(CLI_DOUBTFUL, ", but it may not belong here");
    if (flx_piece_bytes(piece)) {
        cli_blank_line();
        cli_dump(dump, (FlxRange){piece->file_offset, piece->length});
    } else {
        cli_line(" · zeros stand in for %u bytes at %04zX", piece->length, piece->file_offset);
    }
}

void cli_show_file(const FlxDisk *disk, const FlxFile *file, JsonObject *json)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    g_autoptr(GArray) spans = flx_explain_file(disk, file);
    if (json) {
        flx_json_set_hex(json, "data", bytes, size);
        cli_json_set_spans(json, spans);
        return;
    }

    g_autofree uint8_t *doubt = flag_doubt(file);
    const CliDump dump = {disk, bytes, doubt, NULL, size, spans};
    cli_print_file_facts(file);
    if (size)
        cli_blank_line();
    for (guint i = 0; i < file->pieces->len && !cli_output_failed(); i++)
        print_piece(&dump, &g_array_index(file->pieces, FlxPiece, i));
}

static JsonArray *lines_json(const GArray *lines)
{
    JsonArray *list = json_array_sized_new(lines->len);
    for (guint i = 0; i < lines->len; i++) {
        const FlxTextLine *line = &g_array_index(lines, FlxTextLine, i);
        JsonObject *object = json_object_new();
        json_object_set_int_member(object, "offset", (gint64)line->bytes.offset);
        json_object_set_int_member(object, "length", (gint64)line->bytes.length);
        flx_json_set_text(object, "status", flx_status_name(line->status));
        json_array_add_object_element(list, object);
    }
    return list;
}

/* The text stands alone on standard output, so that it can be piped. */
void cli_show_text(const FlxDisk *disk, const FlxFile *file, JsonObject *json)
{
    g_autoptr(FlxText) text = flx_text_new(disk, file);
    if (json) {
        g_autofree char *exported = flx_file_text(disk, file);
        flx_json_set_text(json, "text", exported);
        flx_json_set_text(json, "content", text->description);
        json_object_set_array_member(json, "lines", lines_json(text->lines));
        return;
    }

    for (const char *line = text->text; *line && !cli_output_failed();) {
        const size_t length = strcspn(line, "\t\n");
        cli_print(CLI_PLAIN, "%.*s", (int)length, line);
        line += length;
        cli_write(*line ? line++ : "\n", 1);
    }
    if (file->status < FLX_FILE_EDITED)
        return;
    g_autoptr(GArray) ranges = file->status == FLX_FILE_EDITED ? flx_file_edited_ranges(file)
                                                               : flx_file_unsound_ranges(file);
    g_autofree char *list = flx_ranges_describe(ranges);
    cli_say("“%s” is %s%s%s.", file->name, flx_file_status_name(file->status),
            ranges->len ? " in bytes " : "", list);
}
