#include "formats/q1/content/library.h"

#include "formats/content/file-bytes.h"
#include "formats/q1/q1-content.h"
#include "formats/q1/q1-loader.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/format.h"

enum {
    ENTRIES_PER_RECORD = 18,
    ENTRY_SIZE = 14,
    NAME_SIZE = 8,
    ENTRY_FIRST = 8,
    ENTRY_LAST = 10,
    ENTRY_ADDRESS = 12,
    MAX_RECORDS = 30 * 77, /* that a disk holds */
};

static char *name_of(const FlxDisk *disk, const uint8_t *entry)
{
    size_t length = NAME_SIZE;
    while (length && (entry[length - 1] == ' ' || !entry[length - 1]))
        length--;
    return flx_decode_name(disk, entry, length);
}

static bool is_entry(const uint8_t *entry)
{
    const uint32_t first = flx_le16(entry + ENTRY_FIRST);
    const uint32_t last = flx_le16(entry + ENTRY_LAST);
    return entry[0] > ' ' && q1_is_text(entry, NAME_SIZE) && first >= Q1_DIRECTORY_RECORDS &&
           first <= last && last < MAX_RECORDS;
}

static FlxFileStatus status_of(const FlxFile *file, uint32_t first, uint32_t last)
{
    g_autoptr(FlxFile) part = flx_file_new("");
    if (last >= file->pieces->len)
        return FLX_FILE_DAMAGED;
    for (uint32_t i = first; i <= last; i++) {
        FlxPiece piece = g_array_index(file->pieces, FlxPiece, i);
        piece.file_offset = (size_t)(i - first) * piece.length;
        g_array_append_val(part->pieces, piece);
    }
    flx_file_assemble(part);
    return part->status;
}

static bool loads(const FlxProgram *program, uint32_t address)
{
    for (guint i = 0; i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        if (address - block->address < block->length)
            return true;
    }
    return false;
}

static FlxRoutine *read_routine(const FlxDisk *disk, const FlxFile *file, const uint8_t *states,
                                size_t offset)
{
    const uint8_t *entry = (const uint8_t *)g_bytes_get_data(file->data, NULL) + offset;
    const uint32_t own = (uint32_t)(offset / Q1_PROGRAM_RECORD_SIZE);
    FlxRoutine *routine = g_new0(FlxRoutine, 1);
    routine->name = name_of(disk, entry);
    routine->first_record = flx_le16(entry + ENTRY_FIRST);
    routine->last_record = flx_le16(entry + ENTRY_LAST);
    routine->entry = flx_le16(entry + ENTRY_ADDRESS);
    routine->entry_bytes = (FlxRange){offset, ENTRY_SIZE};
    const FlxFileStatus listed = status_of(file, own, own);
    const FlxFileStatus stored = status_of(file, routine->first_record, routine->last_record);
    routine->status = MAX(listed, stored);

    /* The entry point that the records load is the compiler's, for a main program that is empty. */
    FlxProgram *program =
        q1_program_parse(file, states, routine->first_record, routine->last_record + 1);
    program->entry = loads(program, routine->entry) ? (int32_t)routine->entry : FLX_NONE;
    program->language = NULL;
    program->start = FLX_NONE;
    program->is_routine = true;
    routine->program = program;
    return routine;
}

/* Free entries start with a zero, and junk in a sound directory speaks against it. */
GPtrArray *q1_library_read(const FlxDisk *disk, const FlxFile *file)
{
    if (file->kind != FLX_KIND_DATA || file->pieces->len <= Q1_DIRECTORY_RECORDS ||
        flx_file_record_size(file) != Q1_PROGRAM_RECORD_SIZE)
        return NULL;

    const uint8_t *bytes = g_bytes_get_data(file->data, NULL);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    g_autoptr(GPtrArray) routines = flx_routines_new();
    guint callable = 0;
    guint junk = 0;
    for (size_t i = 0; i < Q1_DIRECTORY_RECORDS * ENTRIES_PER_RECORD; i++) {
        const size_t offset =
            i / ENTRIES_PER_RECORD * Q1_PROGRAM_RECORD_SIZE + i % ENTRIES_PER_RECORD * ENTRY_SIZE;
        const FlxByteState state = flx_worst_state(states + offset, ENTRY_SIZE);
        if (state == FLX_STATE_UNREAD || !bytes[offset])
            continue;
        if (!is_entry(bytes + offset)) {
            junk += state == FLX_STATE_SOUND;
            continue;
        }
        FlxRoutine *routine = read_routine(disk, file, states, offset);
        callable += routine->program->entry != FLX_NONE;
        g_ptr_array_add(routines, routine);
    }
    return callable > 2 * junk ? g_steal_pointer(&routines) : NULL;
}

void q1_library_explain(const FlxDisk *disk, const uint8_t *record, size_t base, GArray *spans)
{
    size_t at = 0;
    for (; at < ENTRIES_PER_RECORD * ENTRY_SIZE; at += ENTRY_SIZE) {
        const uint8_t *entry = record + at;
        if (!entry[0]) {
            flx_spans_add(spans, base + at, ENTRY_SIZE, FLX_SPAN_FIELD, "Free entry");
            continue;
        }
        g_autofree char *name = name_of(disk, entry);
        flx_spans_add(spans, base + at, NAME_SIZE, FLX_SPAN_ID, "Routine %s", name);
        flx_spans_add(spans, base + at + ENTRY_FIRST, 4, FLX_SPAN_FIELD, "Records %u to %u",
                      flx_le16(entry + ENTRY_FIRST), flx_le16(entry + ENTRY_LAST));
        flx_spans_add(spans, base + at + ENTRY_ADDRESS, 2, FLX_SPAN_ADDRESS, "Entry point %04X",
                      flx_le16(entry + ENTRY_ADDRESS));
    }
    flx_spans_add(spans, base + at, Q1_PROGRAM_RECORD_SIZE - at, FLX_SPAN_PADDING, "Unused");
}
