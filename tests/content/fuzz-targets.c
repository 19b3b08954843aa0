/* The input is a file's bytes, after three that say which of them are unread. */
#include "made-disk.h"

#include "formats/q1/content/demo-program.h"
#include "fuzz/targets.h"

#include <fluxlens/convert.h>
#include <fluxlens/explain.h>
#include <fluxlens/program.h>
#include <fluxlens/table.h>
#include <fluxlens/text.h>
#include <string.h>

enum { PREFIX_SIZE = 3, MOST_BYTES = 16384 };

typedef struct {
    uint32_t record_size; /* 0 for a Sharp file */
    GByteArray *(*make_seed)(void);
} Kind;

static const char declaration[] =
    "DCL DATA FILE, 1 S, 2 (A, B)(0:1) CHAR(1) INIT('A'), /* X */\n"
    "  2 T(2), 3 N BINARY, 2 F FIXED(5,1), 2 G FLOAT(6), 2 P POINTER;\n";

static GByteArray *make_compiled(void)
{
    GByteArray *bytes = g_byte_array_new();
    q1_make_compiled_stock(bytes);
    return bytes;
}

static GByteArray *make_source(void)
{
    g_autofree char *text = g_strconcat(declaration, "READ FILE(DATA) INTO(S);\nEND;\n", NULL);
    return made_lines(text, 79);
}

static GByteArray *make_form(void)
{
    return made_lines("NAME: cccc   COUNT\n             bbbbb  SUM: xxxxx\n", 47);
}

static GByteArray *make_print_file(void)
{
    GByteArray *bytes = made_lines("\x40\xc1\n\x4e\x6d\n\xf0\xc2\n", 41);
    for (guint i = 0; i < bytes->len; i++)
        bytes->data[i] = bytes->data[i] == ' ' ? 0x40 : bytes->data[i];
    return bytes;
}

static GByteArray *make_basic(void)
{
    static const char lines[] = "\x0d\0\x0a\0X\xf4\x15\x84\x20\0\0\0\0"
                                "\x10\0\x14\0\xfe\xa2\"A\":\x80\x0b\x0a\0'\0\0";
    return g_byte_array_append(g_byte_array_new(), (const uint8_t *)lines, sizeof lines);
}

static void check_program(const FlxDisk *disk, const FlxFile *file, const FlxProgram *program,
                          FlxListingFlags flags)
{
    g_autoptr(FlxDisassembly) code = flx_disassemble(disk, file, program, flags);
    int64_t unlisted = 0;
    for (guint i = 0; i < code->regions->len; i++) {
        const FlxRegion *region = &g_array_index(code->regions, FlxRegion, i);
        unlisted += region->kind == FLX_REGION_HOLE ? 0 : region->length;
    }
    for (guint i = 0; i < code->lines->len; i++) {
        const FlxLine *line = &g_array_index(code->lines, FlxLine, i);
        const FlxLineNote *note = code->notes->pdata[i];
        g_assert(line->length && *note->text && g_utf8_validate(note->text, -1, NULL));
        g_assert(note->kind != FLX_LINE_UNREAD || !(line->sound || line->is_code));
        unlisted -= line->length;
    }
    g_assert(unlisted == 0);
}

static void check_text(const FlxDisk *disk, const FlxFile *file)
{
    const size_t size = g_bytes_get_size(file->data);
    g_autoptr(FlxText) text = flx_text_for_screen(disk, file);
    g_assert(g_utf8_validate(text->text, -1, NULL));
    g_assert(g_utf8_strlen(text->text, -1) == text->offsets->len);
    const FlxRange bytes = flx_text_bytes_of(text, (FlxRange){0, text->offsets->len});
    g_assert(bytes.offset + bytes.length <= size);
    g_assert(flx_text_characters_of(text, (FlxRange){0, size}).length <= text->offsets->len);
    g_assert(!file->hint || g_utf8_validate(file->hint, -1, NULL));
    g_array_unref(flx_explain_file(disk, file));
}

static void check_layout(const FlxDisk *disk, const FlxFile *file, const FlxFileLayout *layout)
{
    uint32_t end = 0;
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        g_assert(column->offset == end && column->size);
        end += column->size;
        g_array_unref(flx_table_sort(disk, file, column, i % 2));
    }
    g_assert(end <= layout->record_size && layout->fitting <= layout->judged);
    g_free(flx_layout_describe_origin(layout));
}

static const MadeFile *data_file(void)
{
    static const char records[] = "ABCD\x01\0\x02\0\x00\x12\x34\x50\x41\x03\x14\0\0\x00\x43\0"
                                  "=1+1\xff\xff\0\x80\x80\x00\x0a\x00\x7f\x99\x99\x99\x99\0\0Z";
    static const MadeFile file = {"DATA", 20, records, .size = sizeof records - 1};
    return &file;
}

static void run_file(const Target *target, GBytes *input)
{
    const Kind *kind = target->subject;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(input, &size);
    if (size <= PREFIX_SIZE || size > MOST_BYTES)
        return;
    size -= PREFIX_SIZE;
    const MadeFile made = {"FORM", kind->record_size ? kind->record_size : (uint32_t)size,
                           bytes + PREFIX_SIZE, size,
                           .unread = {(bytes[0] | (size_t)bytes[1] << 8) % size, bytes[2]}};
    g_autoptr(FlxDisk) disk =
        kind->record_size ? MADE_Q1_DISK(made, *data_file()) : made_sharp_disk(&made);
    const FlxFile *file = disk->files->pdata[0];
    const GPtrArray *routines = flx_file_routines(disk, file);
    check_text(disk, file);
    if (file->program)
        check_program(disk, file, file->program, (FlxListingFlags)(bytes[0] % 4));
    for (guint i = 0; routines && i < routines->len; i++)
        check_program(disk, file, ((const FlxRoutine *)routines->pdata[i])->program,
                      (FlxListingFlags)(bytes[0] % 4));

    const FlxFile *data = flx_disk_find_file(disk, "DATA");
    g_autoptr(GPtrArray) layouts = data ? flx_file_find_layouts(disk, data, disk) : NULL;
    for (guint i = 0; layouts && i < layouts->len; i++)
        check_layout(disk, data, layouts->pdata[i]);
    if (data && flx_file_layout(disk, data)) {
        check_text(disk, data);
        g_bytes_unref(flx_file_convert(disk, data, "csv", NULL));
    }
}

static void add_file_seed(const Target *target, GPtrArray *seeds)
{
    GByteArray *seed = ((const Kind *)target->subject)->make_seed();
    g_byte_array_prepend(seed, (const uint8_t[PREFIX_SIZE]){0}, PREFIX_SIZE);
    g_ptr_array_add(seeds, g_byte_array_free_to_bytes(seed));
}

/* The input is what a user types. */
static void run_declaration(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    g_autofree char *text = g_strndup(g_bytes_get_data(input, NULL), g_bytes_get_size(input));
    g_autoptr(FlxDisk) disk = made_q1_disk(data_file(), 1);
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxFileLayout) layout =
        flx_layout_parse(disk, disk->files->pdata[0], text ? text : "", &error);
    g_assert(!layout != !error);
    if (layout)
        check_layout(disk, disk->files->pdata[0], layout);
}

static void add_declaration_seed(const Target *target G_GNUC_UNUSED, GPtrArray *seeds)
{
    g_ptr_array_add(seeds, g_bytes_new_static(declaration, strlen(declaration)));
}

const Target content_targets[] = {
    {"pseudo-code", &(const Kind){255, make_compiled}, add_file_seed, run_file},
    {"library", &(const Kind){255, made_library}, add_file_seed, run_file},
    {"pl1-source", &(const Kind){79, make_source}, add_file_seed, run_file},
    {"form", &(const Kind){47, make_form}, add_file_seed, run_file},
    {"print-file", &(const Kind){41, make_print_file}, add_file_seed, run_file},
    {"basic", &(const Kind){0, make_basic}, add_file_seed, run_file},
    {"declaration", NULL, add_declaration_seed, run_declaration},
    {0},
};
