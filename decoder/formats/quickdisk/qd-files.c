/* A Quick Disk has no directory: each file is a header block and the data blocks after it. */
#include "formats/quickdisk/quickdisk.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"
#include "model/bytes.h"

/* The blocks of one file. */
typedef struct {
    const FlxRecord *header; /* NULL for leftover data that has none */
    FlxRecord *const *data;
    guint n_data;
    bool multi;
} Blocks;

static bool is_multi(const FlxRecord *record)
{
    const FlxReading *reading = qd_record_framed(record);
    return reading ? qd_reading_is_multi(reading) : record->size == QD_PART_BLOCK_SIZE;
}

static bool surely_ends_file(const FlxRecord *record)
{
    if (!flx_status_is_sound(record->status))
        return false;
    const FlxReading *reading = qd_record_framed(record);
    if (reading)
        return !qd_reading_wants_more(reading);
    return !is_multi(record) || flx_le16(flx_record_payload(record)) == QD_LAST_PART;
}

/* Gives the blocks of the file that starts at `*index`, and moves that past them. */
static Blocks take_blocks(const FlxTrack *track, guint *index)
{
    FlxRecord *const *records = (FlxRecord *const *)track->records->pdata;
    Blocks blocks = {0};
    if (qd_record_kind(records[*index]) == QD_KIND_HEADER)
        blocks.header = records[(*index)++];
    blocks.data = records + *index;

    while (*index < track->records->len && qd_record_kind(records[*index]) == QD_KIND_DATA) {
        const FlxRecord *data = records[*index];
        if (blocks.n_data && flx_status_is_sound(data->status) && !is_multi(data))
            break;
        ++*index;
        if (!blocks.n_data++) {
            const bool header_tells = blocks.header && flx_status_is_sound(blocks.header->status) &&
                                      qd_record_framed(blocks.header);
            blocks.multi = is_multi(header_tells ? blocks.header : data);
        }
        if (!blocks.multi || surely_ends_file(data))
            break;
    }
    return blocks;
}

/* Text ends with a marker and zeros; a part that does not end so is kept whole. */
static uint32_t text_length(const uint8_t *part, uint32_t size)
{
    uint32_t length = size;
    while (length && !part[length - 1])
        length--;
    return length && part[length - 1] == QD_TEXT_END ? length - 1 : size;
}

/* From a stray part on, nothing says where in the file the bytes belong. */
static void append_parts(FlxFile *file, const Blocks *blocks, const FlxRecord *stray)
{
    for (guint i = 0; i < blocks->n_data; i++) {
        const FlxRecord *record = blocks->data[i];
        if (record == stray) {
            flx_file_append(file, NULL, 0, (blocks->n_data - i) * QD_PART_SIZE);
            return;
        }
        uint32_t length = MAX(record->size, QD_PART_NUMBER_SIZE) - QD_PART_NUMBER_SIZE;
        if (!flx_status_is_sound(record->status)) {
            length = MIN(length, QD_PART_SIZE);
            flx_file_append(file, record, QD_PART_NUMBER_SIZE, length);
            flx_file_append(file, NULL, 0, QD_PART_SIZE - length);
            continue;
        }
        if (length && i + 1 == blocks->n_data)
            length = text_length(flx_record_payload(record) + QD_PART_NUMBER_SIZE, length);
        flx_file_append(file, record, QD_PART_NUMBER_SIZE, length);
    }
}

/* The first sound part whose number does not follow from those before it, or NULL. */
static const FlxRecord *find_stray_part(const Blocks *blocks)
{
    int64_t first = G_MININT64; /* what the first part's number is, going by the others */
    for (guint i = 0; i < blocks->n_data; i++) {
        const FlxRecord *record = blocks->data[i];
        if (!flx_status_is_sound(record->status) || record->size < QD_PART_NUMBER_SIZE)
            continue;
        const int64_t number = flx_le16(flx_record_payload(record));
        if (number == QD_LAST_PART)
            continue;
        const bool may_start =
            number == i || number == i + 1 || !blocks->header || !blocks->header->best;
        if (first == G_MININT64 ? !may_start : number - i != first)
            return record;
        first = number - i;
    }
    return NULL;
}

static void read_parts(FlxDisk *disk, FlxFile *file, const Blocks *blocks)
{
    const FlxRecord *stray = find_stray_part(blocks);
    append_parts(file, blocks, stray);
    flx_file_assemble(file);
    if (!surely_ends_file(blocks->data[blocks->n_data - 1]))
        file->status = FLX_FILE_DAMAGED;
    if (stray && !file->remnant) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "part-out-of-order",
                         flx_place_of_record(stray),
                         "This part of “%s” is numbered %u, which is out of order. Zeros stand for "
                         "the file from here on.",
                         file->name, flx_le16(flx_record_payload(stray)));
    }
}

/* A capture that has lost whole files can only estimate its blocks' numbers, so a body of the wrong
 * size that only another capture puts after the header is not this file's. */
static const FlxRecord *own_body(const Blocks *blocks, int32_t size)
{
    const FlxRecord *body = blocks->n_data ? blocks->data[0] : NULL;
    if (!body || size == FLX_NONE || size == (int32_t)body->size ||
        !flx_status_is_sound(body->status))
        return body;
    const FlxCapture *capture = blocks->header->best->capture;
    return !capture || !body->best->capture || body->best->capture == capture ? body : NULL;
}

static void read_body(FlxDisk *disk, FlxFile *file, const Blocks *blocks, int32_t size)
{
    const FlxRecord *body = own_body(blocks, size);
    const bool sound = body && flx_status_is_sound(body->status);
    uint32_t held = body ? body->size : 0;
    if (size != FLX_NONE && !sound)
        held = MIN(held, (uint32_t)size);
    const uint32_t lacking = size > (int32_t)held ? (uint32_t)size - held : 0;

    flx_file_append(file, body, 0, held);
    flx_file_append(file, NULL, 0, lacking);
    flx_file_assemble(file);
    if (!sound && (!body || body->status != FLX_STATUS_GUESSED))
        file->status = FLX_FILE_DAMAGED;
    if (sound && size != FLX_NONE && size != (int32_t)held && !file->remnant) {
        flx_findings_add(disk->findings, lacking ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                         "size-mismatch", flx_place_of_record(body),
                         "The header of “%s” gives %d bytes, but its block holds %u. %s",
                         file->name, size, held,
                         lacking ? "Zeros stand for the rest." : "All are kept.");
    }
}

static FlxFile *start_file(const FlxDisk *disk, const Blocks *blocks)
{
    const uint8_t *header = blocks->header ? qd_record_header(blocks->header) : NULL;
    const FlxReading *reading = header ? blocks->header->best : NULL;
    if (header &&
        !flx_reading_is_unread(reading, reading->payload_offset, mz_layout_quickdisk.comment))
        return mz_file_new(disk, &mz_layout_quickdisk, header);

    /* Of a header with fields that were not read, only a whole name is of use. */
    const MzHeader fields = header ? qd_reading_header(reading) : (MzHeader){0};
    if (header && !flx_reading_is_unread(reading, reading->payload_offset + 1,
                                         mz_header_name_length(&fields) + 1)) {
        g_autofree char *name = mz_header_name(disk, &fields);
        return flx_file_new(name);
    }

    bool has_bytes = false;
    for (guint i = 0; i < blocks->n_data; i++)
        has_bytes |= flx_record_payload(blocks->data[i]) != NULL;
    if (!has_bytes)
        return NULL;
    g_autofree char *name = g_strdup_printf("BLOCK-%d", blocks->data[0]->number);
    FlxFile *file = flx_file_new(name);
    file->inferred = true;
    return file;
}

static void add_file(FlxDisk *disk, const Blocks *blocks, int32_t counted)
{
    FlxFile *file = start_file(disk, blocks);
    if (!file)
        return;
    const FlxRecord *first = blocks->header ? blocks->header : blocks->data[0];
    const FlxRecord *last = blocks->n_data ? blocks->data[blocks->n_data - 1] : first;
    const bool described = !file->inferred && flx_status_is_sound(first->status);
    file->remnant = counted != FLX_NONE && first->number > counted;

    if (blocks->multi)
        read_parts(disk, file, blocks);
    else
        read_body(disk, file, blocks, described ? qd_reading_header(first->best).size : FLX_NONE);
    if (!file->inferred)
        mz_file_take_after(file, first);
    mz_file_classify(disk, &mz_layout_quickdisk, file);
    if (first == last)
        flx_properties_add(file->properties, "Blocks", "%d", first->number);
    else
        flx_properties_add(file->properties, "Blocks", "%d–%d", first->number, last->number);

    if (!file->remnant && described)
        mz_file_check(disk, file, flx_place_of_record(first));
    if (!file->remnant && counted != FLX_NONE && (last->number > counted || !blocks->n_data)) {
        flx_findings_add(
            disk->findings, FLX_SEVERITY_WARNING, "count-splits-file", flx_place_of_record(first),
            "The block count ends within “%s”, so the machine would not load it.", file->name);
    }
    flx_disk_add_file(disk, file);
}

void qd_read_files(FlxDisk *disk)
{
    FlxTrack *track = flx_disk_ensure_track(disk, 0, 0);
    const int32_t counted = qd_track_count(track);
    if (!track->records->len)
        track->state = FLX_TRACK_WIPED;

    for (guint i = 1; i < track->records->len;) {
        if (qd_record_kind(track->records->pdata[i]) > QD_KIND_HEADER) {
            i++;
            continue;
        }
        const Blocks blocks = take_blocks(track, &i);
        add_file(disk, &blocks, counted);
    }
    qd_report(disk, track);
}
