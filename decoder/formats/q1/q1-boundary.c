#include "formats/q1/q1-boundary.h"

#include "formats/q1/q1-content.h"
#include "formats/q1/q1-loader.h"
#include "formats/q1/q1-source.h"

#include <string.h>

/* Where most programs begin, so that a block there follows on from nothing. */
enum { PROGRAM_AREA = 0x4300 };

/* Part of a run or of a track. */
typedef struct {
    const FlxRecord *const *records;
    guint count;
} Slice;

static Slice slice_of(const GPtrArray *records)
{
    return (Slice){(const FlxRecord *const *)records->pdata, records->len};
}

/* NULL for a record whose bytes are no evidence. */
static const uint8_t *content_of(const FlxRecord *record)
{
    const uint8_t *bytes = flx_record_payload(record);
    if (!bytes || record->status == FLX_STATUS_BAD || q1_is_padding(record) ||
        flx_reading_is_unread(record->best, record->best->payload_offset, record->size))
        return NULL;
    return bytes;
}

static const uint8_t *blocks_of(const FlxRecord *record)
{
    return record->size == Q1_PROGRAM_RECORD_SIZE ? content_of(record) : NULL;
}

/* Programs */

typedef struct {
    guint length; /* records up to the first that an older file left, or all of them */
    bool is_program;
    bool has_entry;
} Program;

/* Linking puts library routines after the entry block, so that is not yet the end. The end is
 * where records begin to load over what is already there: copying a file writes whole buffers,
 * and so repeats its earlier records or another program's. */
static Program follow_program(Slice run, Q1Load *load)
{
    Program program = {.length = run.count};
    for (guint i = 0; i < run.count; i++) {
        const uint8_t *bytes = blocks_of(run.records[i]);
        if (bytes && load->has_entry && q1_load_is_clean(load) && q1_load_collides(load, bytes)) {
            program.length = i;
            break;
        }
        if (bytes)
            q1_load_add(load, bytes);
    }
    program.is_program = q1_load_is_program(load);
    program.has_entry = load->has_entry;
    return program;
}

/* Whether a record loads close to where the one before it stopped. */
static bool is_chained(const uint8_t *before, const uint8_t *after)
{
    const int32_t reach = 256; /* bytes: variables lie between blocks, and fix-ups reach back */
    Q1Block first = {0};
    if (!before || !after || !q1_next_block(after, &first) ||
        first.address < PROGRAM_AREA + (uint32_t)reach)
        return false;
    for (Q1Block block = {0}; q1_next_block(before, &block);) {
        if (ABS((int32_t)(block.address + block.length) - (int32_t)first.address) <= reach)
            return true;
    }
    return false;
}

/* Records that load over a short program may be what copying left. After a library they are more
 * likely its next routines, which all load at one address. */
static bool opens_program(const Q1Load *before, Slice track)
{
    g_autofree Q1Load *load = g_new0(Q1Load, 1);
    const Program program = follow_program(track, load);
    return program.is_program && q1_load_is_clean(load) &&
           (program.length == track.count || !q1_load_has_blocks(before));
}

/* Whether a track that does not follow on could still be more of a program. */
static bool may_extend_program(const Q1Load *so_far, Slice track)
{
    g_autofree Q1Load *load = g_new0(Q1Load, 1);
    for (guint i = 0; i < track.count; i++) {
        const uint8_t *bytes = blocks_of(track.records[i]);
        Q1Block first = {0};
        if (!bytes)
            continue;
        /* With the first record unreadable, the first that can be read must decide. */
        if (!load->records && (q1_load_collides(so_far, bytes) ||
                               (q1_next_block(bytes, &first) && first.address == PROGRAM_AREA)))
            return false;
        q1_load_add(load, bytes);
    }
    return !load->records || q1_load_has_blocks(load);
}

/* Text and data */

typedef enum { CONTENT_MIXED, CONTENT_TEXT, CONTENT_BINARY } Content;

static Content content_kind(Slice slice)
{
    guint seen = 0;
    guint text = 0;
    for (guint i = 0; i < slice.count; i++) {
        const uint8_t *bytes = content_of(slice.records[i]);
        seen += bytes != NULL;
        text += bytes && q1_is_text(bytes, slice.records[i]->size);
    }
    if (seen && 4 * text >= 3 * seen)
        return CONTENT_TEXT;
    return seen && !text ? CONTENT_BINARY : CONTENT_MIXED;
}

/* Empty records also stand within a file, as a table's unused rows or a text's blank lines. Those
 * at the end are padding when there are `least` of them, and far more than in any earlier run. */
static bool ends_in_filler(Slice run, uint8_t filler, guint least)
{
    guint longest = 0;
    guint empty = 0;
    for (guint i = 0; i < run.count; i++) {
        if (content_of(run.records[i])) {
            longest = MAX(longest, empty);
            empty = 0;
        } else if (q1_is_padding(run.records[i])) {
            empty += flx_record_payload(run.records[i])[0] == filler;
        }
    }
    return empty >= least && empty > 2 * longest;
}

static bool ends_in_padding(Slice run)
{
    const guint blank_lines = 8; /* more than anyone leaves between paragraphs */
    return ends_in_filler(run, 0, 1) || ends_in_filler(run, ' ', blank_lines);
}

static bool data_continues(const GPtrArray *run, bool is_file, const FlxTrack *next)
{
    const Slice all = slice_of(run);
    const guint tail = MIN(all.count, next->records->len);
    const Content before = content_kind((Slice){all.records + all.count - tail, tail});
    const Content after = content_kind(slice_of(next->records));
    if (content_of(next->records->pdata[0]) && ends_in_padding(all))
        return false;
    if (before == CONTENT_TEXT && after == CONTENT_TEXT) {
        const int32_t evidence = q1_source_break_evidence(run, next->records);
        if (is_file)
            return evidence < Q1_BREAK_LIKELY;
        return evidence < Q1_BREAK_POSSIBLE && q1_source_is_code(next->records);
    }
    return is_file && (before == after || before == CONTENT_MIXED || after == CONTENT_MIXED);
}

bool q1_run_continues(const GPtrArray *run, bool is_file, const FlxTrack *next)
{
    const FlxRecord *last = run->pdata[run->len - 1];
    const FlxRecord *first = next->records->pdata[0];
    if (last->size != Q1_PROGRAM_RECORD_SIZE)
        return data_continues(run, is_file, next);
    if (is_chained(blocks_of(last), blocks_of(first)))
        return true;

    g_autofree Q1Load *load = g_new0(Q1Load, 1);
    const Program program = follow_program(slice_of(run), load);
    if (!program.is_program)
        return !opens_program(load, slice_of(next->records)) && data_continues(run, is_file, next);

    if (!is_file || program.length < run->len || q1_is_padding(last) || q1_is_padding(first))
        return false;
    return may_extend_program(load, slice_of(next->records)) &&
           (!program.has_entry || !blocks_of(last) || !blocks_of(first));
}

guint q1_run_file_length(const GPtrArray *run)
{
    Slice file = slice_of(run);
    if (file.records[0]->size == Q1_PROGRAM_RECORD_SIZE) {
        g_autofree Q1Load *load = g_new0(Q1Load, 1);
        file.count = follow_program(file, load).length;
    }

    /* Padding is of one kind. Empty lines before a tail of zeros are the file's own. */
    const uint8_t *filler = NULL;
    guint length = file.count;
    for (guint i = file.count; i-- > 0;) {
        const uint8_t *bytes = flx_record_payload(file.records[i]);
        if (!bytes)
            continue;
        if (!q1_is_padding(file.records[i]) || (filler && filler[0] != bytes[0]))
            return length;
        filler = bytes;
        length = i;
    }
    return file.count;
}
