/* A program's memory map and listing. */
#include "show/show.h"

#include <fluxlens/search.h>

static JsonArray *map_json(const GArray *regions)
{
    JsonArray *list = json_array_sized_new(regions->len);
    for (guint i = 0; i < regions->len; i++) {
        const FlxRegion *region = &g_array_index(regions, FlxRegion, i);
        JsonObject *object = json_object_new();
        flx_json_set_text(object, "kind", flx_region_kind_name(region->kind));
        json_object_set_int_member(object, "address", region->address);
        json_object_set_int_member(object, "length", region->length);
        json_object_set_boolean_member(object, "sound", region->sound);
        json_array_add_object_element(list, object);
    }
    return list;
}

static JsonArray *listing_json(const GArray *lines)
{
    JsonArray *list = json_array_sized_new(lines->len);
    for (guint i = 0; i < lines->len; i++) {
        const FlxLine *line = &g_array_index(lines, FlxLine, i);
        JsonObject *object =
            flx_json_place(line->record ? flx_place_of_record(line->record) : flx_place_of_disk());
        json_object_set_int_member(object, "address", line->address);
        json_object_set_int_member(object, "length", line->length);
        json_object_set_int_member(object, "offset", (gint64)line->file_bytes.offset);
        flx_json_set_text(object, "text", line->text);
        flx_json_set_optional(object, "target", line->target);
        json_object_set_boolean_member(object, "code", line->is_code);
        json_object_set_boolean_member(object, "reached", line->is_reached);
        json_object_set_boolean_member(object, "sound", line->sound);
        json_object_set_boolean_member(object, "contested", line->contested);
        json_array_add_object_element(list, object);
    }
    return list;
}

static void print_map(const GArray *regions)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Addresses|>Bytes|Kind|");
    for (guint i = 0; i < regions->len; i++) {
        const FlxRegion *region = &g_array_index(regions, FlxRegion, i);
        const CliStyle style = region->kind == FLX_REGION_HOLE       ? CLI_FAINT
                               : region->kind == FLX_REGION_CONFLICT ? CLI_DOUBTFUL
                                                                     : CLI_PLAIN;
        cli_table_add(table, style, "%04X-%04X", region->address,
                      region->address + region->length - 1);
        cli_table_add(table, style, "%u", region->length);
        cli_table_add(table, style, "%s", flx_region_kind_name(region->kind));
        cli_table_add(table, CLI_BAD, "%s",
                      region->sound || region->kind == FLX_REGION_HOLE ? "" : "unsound");
    }
    cli_heading("Memory");
    cli_table_print(table);
}

static const char *remark_on(const FlxLine *line, const FlxProgram *program)
{
    if (!line->sound)
        return "unsound";
    if (line->contested)
        return "loaded twice, differently";
    return (int32_t)line->address == program->entry ? "entry" : "";
}

static void print_listing(const FlxDisk *disk, const FlxFile *file, const GArray *lines)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Place|Address|Bytes|Instruction|");
    const FlxRecord *record = NULL;
    for (guint i = 0; i < lines->len; i++) {
        const FlxLine *line = &g_array_index(lines, FlxLine, i);
        g_autofree char *hex = flx_hex_format(line->bytes, MIN(line->length, FLX_LINE_MAX_BYTES));
        g_autofree char *place =
            line->record && line->record != record ? cli_record_name(disk, line->record) : NULL;
        record = line->record;
        cli_table_add_text(table, place);
        cli_table_add(table, line->is_target ? CLI_STRONG : CLI_FAINT, "%04X%s", line->address,
                      line->is_target ? ":" : "");
        cli_table_add(table, CLI_FAINT, "%s%s", hex, line->length > FLX_LINE_MAX_BYTES ? "…" : "");
        cli_table_add_text(table, line->text);
        cli_table_add(table, line->sound ? CLI_NOTABLE : CLI_BAD, "%s",
                      remark_on(line, file->program));
    }
    cli_heading("Listing");
    cli_table_print(table);
    if (!lines->len)
        cli_line("  Only Z80 code is disassembled.");
}

void cli_show_program(const FlxDisk *disk, const FlxFile *file, FlxListingFlags flags,
                      JsonObject *json)
{
    g_autoptr(GArray) regions = flx_program_map(file);
    g_autoptr(GArray) lines = flx_program_listing(disk, file, flags);
    if (json) {
        json_object_set_array_member(json, "memory", map_json(regions));
        json_object_set_array_member(json, "listing", listing_json(lines));
        return;
    }
    cli_print_file_facts(file);
    print_map(regions);
    print_listing(disk, file, lines);
}
