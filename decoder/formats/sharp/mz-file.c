#include "formats/sharp/mz-file.h"

#include "formats/content.h"
#include "formats/content/file-bytes.h"
#include "formats/sharp/mz-basic.h"
#include "formats/sharp/mz-characters.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/fail.h"
#include "model/plural.h"

#include <string.h>

enum {
    MEMORY_SIZE = 0x10000,
    MIN_HINT = 8, /* shorter runs of letters turn up in any machine code */
};

FlxFile *mz_file_new(const FlxDisk *disk, const MzLayout *layout, const uint8_t *bytes)
{
    const MzHeader header = mz_header_unpack(layout, bytes);
    g_autofree char *name = mz_header_name(disk, &header);
    g_autofree char *type = mz_type_describe(layout, header.type);

    FlxFile *file = flx_file_new(name);
    file->header = g_bytes_new(bytes, MZ_DISK_HEADER_SIZE);
    file->is_protected = header.locked;
    if (header.type != MZ_TYPE_FREE)
        flx_properties_add(file->properties, "Type", "%s", type);
    if (header.type == MZ_TYPE_OBJ || header.load || header.exec) {
        flx_properties_add(file->properties, "Load address", "%04X%s", header.load,
                           header.load || header.exec ? "" : " (read to 1200, then moved)");
        flx_properties_add(file->properties, "Exec address", "%04X", header.exec);
    }
    if (header.secret)
        flx_properties_add(file->properties, "Secret", "yes");
    return file;
}

/* For a file that has lost its header, one that says nothing but its name. */
static MzHeader header_of(const MzLayout *layout, const FlxFile *file)
{
    if (file->header)
        return mz_header_unpack(layout, g_bytes_get_data(file->header, NULL));
    return mz_header_of_source(&(MzSource){.name = file->name, .type = MZ_TYPE_FREE});
}

static char *first_words(const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    char *words = NULL;
    for (size_t start = 0, end = 0; !words && start < size; start = ++end) {
        while (end < size &&
               (bytes[end] == ' ' || g_unichar_isalnum(flx_disk_character(disk, bytes[end]))))
            end++;
        if (end - start >= MIN_HINT)
            words = flx_content_quote(disk, bytes + start, end - start);
    }
    return words;
}

void mz_file_classify(const FlxDisk *disk, const MzLayout *layout, FlxFile *file)
{
    const MzHeader header = header_of(layout, file);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    g_autoptr(GBytes) read = flx_file_with_unread_as(file, states, 0);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(read, &size);
    const bool holds_data = mz_type_is_sequential(layout, header.type);

    g_clear_pointer(&file->program, flx_program_free);
    g_clear_pointer(&file->hint, g_free);
    file->kind = FLX_KIND_DATA;
    file->coding = header.type == MZ_TYPE_OBJ || holds_data ? NULL : mz_basic_find(file, states);
    if (file->coding) {
        file->kind = FLX_KIND_TEXT;
        file->hint = mz_basic_hint(disk, file);
        return;
    }
    if (header.type == MZ_TYPE_OBJ) {
        const FlxLoadBlock block = {0, (uint32_t)MIN(size, (size_t)MEMORY_SIZE - header.load),
                                    header.load};
        file->kind = FLX_KIND_PROGRAM;
        file->program = flx_program_new(FLX_CPU_Z80);
        file->program->entry = header.exec;
        g_array_append_vals(file->program->blocks, &block, size ? 1 : 0);
    } else if (size && (holds_data || flx_content_is_text(disk, file))) {
        file->kind = FLX_KIND_TEXT;
    }
    if (file->kind == FLX_KIND_TEXT)
        file->hint = flx_content_first_line(disk, bytes, size);
    else if (file->kind == FLX_KIND_PROGRAM || header.type == MZ_TYPE_FREE)
        file->hint = first_words(disk, bytes, size);
}

void mz_file_take_after(FlxFile *file, const FlxRecord *record)
{
    g_autoptr(FlxFile) description = flx_file_new("");
    flx_file_append(description, record, 0, record->size);
    flx_file_assemble(description);
    file->status = MAX(file->status, description->status);
}

static const FlxLoadBlock *load_block(const FlxFile *file)
{
    const GArray *blocks = file->program ? file->program->blocks : NULL;
    return blocks && blocks->len ? &g_array_index(blocks, FlxLoadBlock, 0) : NULL;
}

void mz_file_check(FlxDisk *disk, const FlxFile *file, FlxPlace place)
{
    if (!file->name[strspn(file->name, " ")]) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "odd-name", place,
                         "A file's name is empty or only spaces. It is exported under another.");
    } else if (strchr(file->name, '/')) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "odd-name", place,
                         "The name “%s” has a slash, which is replaced on export.", file->name);
    }
    const FlxFile *namesake = flx_disk_find_file(disk, file->name);
    if (namesake && !namesake->remnant) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "duplicate-name", place,
                         "An earlier file is also called “%s”. They are exported under different "
                         "names.",
                         file->name);
    }
    const FlxLoadBlock *block = load_block(file);
    if (block && block->length < g_bytes_get_size(file->data)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "load-overrun", place,
                         "“%s” loads at %04X and would run past the end of memory.", file->name,
                         block->address);
    }
}

static void explain_run(const FlxFile *file, size_t file_offset, FlxRange shown, GArray *spans)
{
    const FlxLoadBlock *block = load_block(file);
    if (block && file_offset < block->length) {
        const uint32_t address = block->address + (uint32_t)file_offset;
        flx_spans_add(spans, shown.offset, shown.length, FLX_SPAN_PAYLOAD,
                      "%zu byte%s of “%s”, loaded at %04X", shown.length, flx_plural(shown.length),
                      file->name, address)
            ->address = (int32_t)address;
    } else {
        flx_spans_add(spans, shown.offset, shown.length, FLX_SPAN_PAYLOAD, "%zu byte%s of “%s”",
                      shown.length, flx_plural(shown.length), file->name);
    }
}

bool mz_file_explain_piece(const FlxRecord *record, const FlxReading *reading, GArray *spans)
{
    const FlxPiece *piece = record->file ? flx_file_piece_of(record->file, record) : NULL;
    if (!piece || !flx_fits(reading->payload_size, piece->record_offset, piece->length))
        return false;
    const FlxRange shown = {reading->payload_offset + piece->record_offset, piece->length};
    explain_run(record->file, piece->file_offset, shown, spans);
    return true;
}

void mz_file_explain(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file, GArray *spans)
{
    explain_run(file, 0, (FlxRange){0, g_bytes_get_size(file->data)}, spans);
}

GBytes *mz_file_to_mzf(const MzLayout *layout, const FlxFile *file, int type, GError **error)
{
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(file->data, &size);
    if (size > UINT16_MAX) {
        flx_fail(file->name, error, FLX_ERROR_INVALID,
                 "has %zu bytes, and an MZF file holds at most 65,535.", size);
        return NULL;
    }

    MzHeader header = header_of(layout, file);
    header.size = (uint16_t)size;
    if (layout->name_size < MZ_NAME_SIZE) { /* the shorter field may have no terminator */
        const size_t length = mz_header_name_length(&header);
        memset(header.name + length, MZ_LINE_END, MZ_NAME_SIZE - length);
    }
    if (type != FLX_NONE)
        header.type = (uint8_t)type;
    else if (header.type == MZ_TYPE_FREE) /* deleted or lost; no machine loads type 0 */
        header.type = file->coding                  ? MZ_TYPE_BTX
                      : file->kind == FLX_KIND_TEXT ? MZ_TYPE_BSD
                                                    : MZ_TYPE_OBJ;

    GByteArray *mzf = g_byte_array_new();
    mz_header_pack(&mz_layout_tape, &header, flx_bytes_grow(mzf, MZ_TAPE_HEADER_SIZE, 0));
    return g_byte_array_free_to_bytes(g_byte_array_append(mzf, data, (guint)size));
}
