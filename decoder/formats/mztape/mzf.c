/* MZF: a tape header and the body, without checksums. An MZT is several, one after another. */
#include "formats/mztape/mztape.h"
#include "model/bounds.h"
#include "model/build.h"
#include "model/container.h"
#include "model/fail.h"

#include <string.h>

enum { HIGHEST_COMMON_TYPE = 0x0f, CPM_PADDING = 0x1a };

const char mztape_header_role[] = "file header";
const char mztape_trailing_role[] = "trailing bytes";

static bool has_extension(const char *name)
{
    static const char *const extensions[] = {".mzf", ".mzt", ".m12", NULL};
    const char *dot = strrchr(name, '.');
    g_autofree char *extension = g_ascii_strdown(dot ? dot : "", -1);
    return g_strv_contains(extensions, extension);
}

static size_t file_size(const uint8_t *header)
{
    return (size_t)MZ_TAPE_HEADER_SIZE + mz_header_unpack(&mz_layout_tape, header).size;
}

/* Its type is a usual one, and it has a name with an end. */
static bool is_typical(const uint8_t *bytes, size_t size)
{
    if (size < MZ_TAPE_HEADER_SIZE)
        return false;
    const MzHeader header = mz_header_unpack(&mz_layout_tape, bytes);
    return header.type != MZ_TYPE_FREE && header.type <= HIGHEST_COMMON_TYPE &&
           mz_header_name_length(&header) && memchr(header.name, '\r', sizeof header.name);
}

/* Odd types and names are met with, so a size that fits exactly is enough too. */
static bool starts_file(const uint8_t *bytes, size_t size)
{
    if (is_typical(bytes, size))
        return true;
    if (size < MZ_TAPE_HEADER_SIZE || bytes[0] == MZ_TYPE_FREE)
        return false;
    const size_t length = file_size(bytes);
    return length == size || (length < size && (bytes[0] <= MZTAPE_TYPE_BTX ||
                                                is_typical(bytes + length, size - length)));
}

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    if (has_extension(name))
        return starts_file(bytes, size) ? FLX_MATCH_LIKELY : FLX_MATCH_WEAK;
    size_t at = 0;
    while (at < size && is_typical(bytes + at, size - at))
        at += file_size(bytes + at);
    return size && at == size ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static FlxReading *new_reading(const FlxCapture *capture, const uint8_t *bytes, size_t held,
                               size_t size)
{
    FlxReading *reading = flx_reading_new(capture, NULL, (uint32_t)size, (FlxRange){0, size});
    memcpy(reading->frame, bytes, MIN(held, size));
    if (held < size) {
        reading->status = FLX_STATUS_BAD;
        flx_reading_add_unread(reading, (uint32_t)held, (uint32_t)(size - held));
    }
    return reading;
}

static FlxRecord *add_block(FlxTrack *tape, int32_t number, FlxReading *reading)
{
    FlxRecord *record = flx_track_ensure_record(tape, number, reading->payload_size);
    flx_record_add_reading(record, reading);
    return record;
}

/* A further source adds its files to the tape, except those that an earlier one has too: of these
 * it is another reading. */
static int32_t find_place(const FlxTrack *tape, const FlxReading *header)
{
    for (guint i = 0; i < tape->records->len; i++) {
        const FlxRecord *record = tape->records->pdata[i];
        const FlxReading *last = record->readings->pdata[record->readings->len - 1];
        if (record->role == mztape_header_role && last->capture != header->capture &&
            flx_reading_same_payload(last, header))
            return record->number;
    }
    return (int32_t)tape->records->len + 1;
}

static void add_file(FlxDisk *disk, FlxTrack *tape, const FlxCapture *capture, const uint8_t *bytes,
                     size_t held)
{
    FlxReading *header = new_reading(capture, bytes, held, MZ_TAPE_HEADER_SIZE);
    const int32_t number = find_place(tape, header);
    const size_t size = file_size(bytes) - MZ_TAPE_HEADER_SIZE;
    held -= MZ_TAPE_HEADER_SIZE;
    add_block(tape, number, header)->role = mztape_header_role;
    const FlxRecord *body =
        add_block(tape, number + 1, new_reading(capture, bytes + MZ_TAPE_HEADER_SIZE, held, size));
    if (held < size) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "truncated", flx_place_of_record(body),
                         "“%s” is truncated: it has %zu of this body’s %zu bytes.", capture->name,
                         held, size);
    }
}

static void add_trailing(FlxDisk *disk, FlxTrack *tape, const FlxCapture *capture,
                         const uint8_t *bytes, size_t size)
{
    if (!size ||
        ((!bytes[0] || bytes[0] == CPM_PADDING) && memcmp(bytes, bytes + 1, size - 1) == 0))
        return;
    FlxRecord *record =
        add_block(tape, (int32_t)tape->records->len + 1, new_reading(capture, bytes, size, size));
    record->role = mztape_trailing_role;
    flx_findings_add(
        disk->findings, FLX_SEVERITY_WARNING, "trailing-bytes", flx_place_of_record(record),
        "“%s” goes on for %zu bytes that are no whole header. They are offered as a remnant.",
        capture->name, size);
}

static bool check(const FlxCapture *capture, const uint8_t *bytes, size_t size, GError **error)
{
    if (size > FLX_MAX_TAPE_BYTES)
        return flx_fail_limit(capture->name, error, FLX_MAX_TAPE_BYTES / FLX_MIB,
                              "MiB in a tape file");
    if (size < MZ_TAPE_HEADER_SIZE)
        return flx_fail(capture->name, error, FLX_ERROR_CORRUPT,
                        "is a truncated Sharp tape file: it ends within its header.");
    if (!starts_file(bytes, size))
        return flx_fail(capture->name, error, FLX_ERROR_CORRUPT,
                        "is named as a Sharp tape file, but does not start with a tape header.");
    uint32_t files = 0;
    for (size_t at = 0; at < size && starts_file(bytes + at, size - at);
         at += file_size(bytes + at))
        files++;
    return files <= FLX_MAX_TAPE_FILES ||
           flx_fail_limit(capture->name, error, FLX_MAX_TAPE_FILES, "files on a tape");
}

static bool read_tape(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    if (!check(capture, bytes, size, error))
        return false;
    FlxTrack *tape = flx_disk_ensure_track(disk, 0, 0);
    size_t at = 0;
    for (; at < size && starts_file(bytes + at, size - at); at += file_size(bytes + at))
        add_file(disk, tape, capture, bytes + at, size - at);
    if (at < size)
        add_trailing(disk, tape, capture, bytes + at, size - at);
    return true;
}

const FlxContainer flx_container_mzf = {
    .name = "MZF or MZT tape file",
    .probe = probe,
    .format = "mztape",
    .read = read_tape,
};
