/* A program's memory map and listing, and a library's routines. */
#include "show/show.h"

enum { PLACE_WIDTH = 9, REMARK_WIDTH = 9, BYTES_WIDTH = 14, INSTRUCTION_WIDTH = 24 };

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

static JsonArray *listing_json(const FlxDisassembly *disassembly)
{
    const GArray *lines = disassembly->lines;
    JsonArray *list = json_array_sized_new(lines->len);
    for (guint i = 0; i < lines->len; i++) {
        const FlxLine *line = &g_array_index(lines, FlxLine, i);
        const FlxLineNote *note = disassembly->notes->pdata[i];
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
        flx_json_set_text(object, "kind", flx_line_kind_name(note->kind));
        flx_json_set_text(object, "named", note->text);
        flx_json_set_text(object, "comment", note->comment);
        flx_json_set_optional(object, "leads_to", note->leads_to);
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

static const char *remark_on(const FlxLine *line, const FlxProgram *program, int32_t start)
{
    if (!line->sound)
        return "unsound";
    if (line->contested)
        return "conflict";
    if ((int32_t)line->address != start)
        return "";
    return program->language ? "start" : "entry";
}

/* Not as a CliTable, whose wrapping would change the spaces in strings. */
static void print_listing(const FlxDisk *disk, const FlxProgram *program,
                          const FlxDisassembly *disassembly)
{
    const GArray *lines = disassembly->lines;
    const FlxRecord *record = NULL;
    cli_heading("Listing");
    if (lines->len)
        cli_print(CLI_FAINT, "  %-*s%-*sAddress  %-*sInstruction", PLACE_WIDTH, "Place",
                  REMARK_WIDTH, "", BYTES_WIDTH, "Bytes");
    else
        cli_print(CLI_PLAIN, program->cpu == FLX_CPU_Z80 ? "  Nothing is loaded."
                                                         : "  Only Z80 code is disassembled.");
    cli_blank_line();
    for (guint i = 0; i < lines->len && !cli_output_failed(); i++) {
        const FlxLine *line = &g_array_index(lines, FlxLine, i);
        const FlxLineNote *note = disassembly->notes->pdata[i];
        g_autofree char *hex = flx_line_hex(line, note);
        g_autofree char *place =
            line->record && line->record != record ? cli_record_name(disk, line->record) : NULL;
        record = line->record;
        cli_print(CLI_PLAIN, "  %-*s", PLACE_WIDTH, place ? place : "");
        cli_print(line->sound ? CLI_NOTABLE : CLI_BAD, "%-*s", REMARK_WIDTH,
                  remark_on(line, program, disassembly->start));
        cli_print(line->is_target ? CLI_STRONG : CLI_FAINT, "%04X%-5s", line->address,
                  line->is_target ? ":" : "");
        cli_print(CLI_FAINT, "%s%*s", hex, BYTES_WIDTH - (int)cli_width(hex), "");
        cli_print(CLI_PLAIN, "%-*s", note->comment ? INSTRUCTION_WIDTH : 0, note->text);
        if (note->comment)
            cli_print(CLI_FAINT, " ; %s", note->comment);
        cli_blank_line();
    }
}

static JsonObject *routine_json(const FlxRoutine *routine)
{
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", routine->name);
    json_object_set_int_member(object, "first_record", routine->first_record);
    json_object_set_int_member(object, "last_record", routine->last_record);
    json_object_set_int_member(object, "entry", routine->entry);
    json_object_set_boolean_member(object, "callable", routine->program->entry != FLX_NONE);
    flx_json_set_text(object, "status", flx_file_status_name(routine->status));
    return object;
}

static void print_routines(const FlxRoutine *const *routines, guint count)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Name|Records|Entry|Status|");
    for (guint i = 0; i < count; i++) {
        const FlxRoutine *routine = routines[i];
        cli_table_add_text(table, routine->name);
        if (routine->first_record == routine->last_record)
            cli_table_add(table, CLI_PLAIN, "%u", routine->first_record);
        else
            cli_table_add(table, CLI_PLAIN, "%u-%u", routine->first_record, routine->last_record);
        cli_table_add(table, CLI_PLAIN, "%04X", routine->entry);
        cli_table_add(table, cli_file_style(routine->status), "%s",
                      flx_file_status_name(routine->status));
        cli_table_add_text(table,
                           routine->program->entry == FLX_NONE ? "nothing is loaded there" : NULL);
    }
    cli_heading(count == 1 ? "Routine" : "Routines");
    cli_table_print(table);
}

void cli_show_library(const FlxFile *file, const GPtrArray *routines, JsonObject *json)
{
    if (json) {
        flx_json_set_list(json, "routines", routines, (FlxJsonFunc)routine_json);
        return;
    }
    cli_print_file_facts(file);
    print_routines((const FlxRoutine *const *)routines->pdata, routines->len);
    cli_blank_line();
    cli_line("Add --routine NAME for the listing of one.");
}

void cli_show_program(const FlxDisk *disk, const FlxFile *file, const FlxRoutine *routine,
                      FlxListingFlags flags, JsonObject *json)
{
    const FlxProgram *program = routine ? routine->program : file->program;
    g_autoptr(FlxDisassembly) disassembly = flx_disassemble(disk, file, program, flags);
    if (json) {
        if (routine)
            json_object_set_object_member(json, "routine", routine_json(routine));
        json_object_set_array_member(json, "memory", map_json(disassembly->regions));
        json_object_set_array_member(json, "listing", listing_json(disassembly));
        return;
    }
    cli_print_file_facts(file);
    if (routine)
        print_routines(&routine, 1);
    print_map(disassembly->regions);
    print_listing(disk, program, disassembly);
}
