/* Datamuseum.dk's record image: the payloads of track 0 and of every track that the INDEX gives to
 * a file, in order, and nothing else. */
#include "formats/outcome.h"
#include "formats/q1/q1-account.h"
#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-images.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"

#include <string.h>

static const char unread[] = "_UNREAD_";

typedef struct {
    uint32_t record_size;
    uint32_t count; /* 0 for a track that the image leaves out */
} TrackShape;

typedef struct {
    TrackShape tracks[Q1_TRACK_LIMIT];
    size_t size; /* of the whole image */
} Geometry;

static bool is_unread(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] != (uint8_t)unread[i % strlen(unread)])
            return false;
    }
    return true;
}

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    if (size < Q1_ENTRY_SIZE)
        return FLX_MATCH_NONE;
    const Q1Entry head = q1_entry_parse(bytes);
    return q1_entry_is_head(&head) && memcmp(head.name, "INDEX   ", Q1_NAME_SIZE) == 0
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

/* `bytes` start with the INDEX's own entry. */
static Geometry read_geometry(const uint8_t *bytes, size_t size)
{
    const Q1Entry head = q1_entry_parse(bytes);
    Geometry geometry = {.tracks[0] = {Q1_ENTRY_SIZE, head.per_track}};
    const size_t live = MIN(MIN(head.count, head.per_track), size / Q1_ENTRY_SIZE);
    for (size_t i = 1; i < live; i++) {
        const Q1Entry entry = q1_entry_parse(bytes + i * Q1_ENTRY_SIZE);
        for (int32_t t = entry.first_track; !q1_entry_fault(&entry) && t <= entry.last_track; t++) {
            if (!geometry.tracks[t].count)
                geometry.tracks[t] = (TrackShape){entry.record_size, entry.per_track};
        }
    }
    for (size_t t = 0; t < Q1_TRACK_LIMIT; t++)
        geometry.size += geometry.tracks[t].count * geometry.tracks[t].record_size;
    return geometry;
}

static void report_size(const FlxCapture *capture, FlxDisk *disk, size_t size, size_t expected,
                        size_t taken)
{
    if (size < expected) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "truncated-image",
                         flx_place_of_disk(),
                         "%s is cut short: it has %zu bytes, and its INDEX calls for %zu.",
                         capture->name, size, expected);
    } else if (size > expected) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "oversized-image",
                         flx_place_of_disk(),
                         "%s has %zu bytes, but its INDEX accounts for only %zu. The last %zu "
                         "cannot be placed on any track, and were not read.",
                         capture->name, size, expected, size - taken);
    }
}

static bool read_image(const FlxCapture *capture, FlxDisk *disk, GError **error G_GNUC_UNUSED)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    const Geometry geometry = read_geometry(bytes, size);
    size_t at = 0;
    for (int32_t t = 0; t < Q1_TRACK_LIMIT; t++) {
        const TrackShape shape = geometry.tracks[t];
        /* The surplus may be this track's, and then all that follows would be misplaced. */
        if (!shape.count && size > geometry.size)
            break;
        for (uint32_t i = 0; i < shape.count; i++, at += shape.record_size) {
            if (at + shape.record_size > size)
                continue;
            FlxRecord *record = flx_track_ensure_record(flx_disk_ensure_track(disk, t, 0),
                                                        (int32_t)i, shape.record_size);
            if (!is_unread(bytes + at, shape.record_size)) {
                flx_record_add_reading(record,
                                       flx_reading_new(capture, bytes + at, shape.record_size,
                                                       (FlxRange){0, shape.record_size}));
            }
        }
    }
    report_size(capture, disk, size, geometry.size, at);
    return true;
}

const FlxContainer flx_container_q1_bin = {
    .name = "Datamuseum.dk record image",
    .probe = probe,
    .format = "q1",
    .read = read_image,
};

static void put_record(GByteArray *image, const FlxRecord *record, uint32_t size,
                       FlxConvertFlags flags)
{
    if (record && record->size == size && q1_passes_as_sound(record, flags)) {
        g_byte_array_append(image, flx_record_payload(record), size);
        return;
    }
    uint8_t *filler = flx_bytes_grow(image, size, 0);
    for (uint32_t i = 0; i < size; i++)
        filler[i] = (uint8_t)unread[i % strlen(unread)];
}

static void put_track(GByteArray *image, const FlxDisk *disk, int32_t number, TrackShape shape,
                      FlxConvertFlags flags)
{
    for (uint32_t i = 0; i < shape.count; i++) {
        put_record(image, flx_disk_find_record(disk, (FlxPlace){number, 0, (int32_t)i}),
                   shape.record_size, flags);
    }
}

typedef struct {
    uint32_t blank;    /* records that the image holds as unread */
    uint32_t left_out; /* sound ones */
} Losses;

static void account_for_track(GString *account, const FlxDisk *disk, const FlxTrack *track,
                              TrackShape shape, FlxConvertFlags flags, Losses *losses)
{
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        const bool has_place = (uint32_t)record->number < shape.count;
        losses->left_out += q1_passes_as_sound(record, FLX_CONVERT_DEFAULT) &&
                            (!has_place || record->size != shape.record_size);
        if (record->status == FLX_STATUS_BLANK)
            losses->blank += has_place;
        else if (!has_place)
            q1_account_for(account, disk, record, "left out, because the INDEX gives it no place");
        else if (record->size == shape.record_size && q1_passes_as_sound(record, flags))
            q1_account_for_passed(account, disk, record);
        else
            q1_account_for(account, disk, record, "filled with _UNREAD_");
    }
}

static void account_for_disk(GString *account, const FlxDisk *disk, const Geometry *geometry,
                             FlxConvertFlags flags)
{
    Losses losses = {0};
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side || track->number >= Q1_TRACK_LIMIT)
            losses.left_out += q1_account_for_track(account, disk, track,
                                                    "left out, because the image has one volume");
        else
            account_for_track(account, disk, track, geometry->tracks[track->number], flags,
                              &losses);
    }
    flx_outcome_warn_of_loss(account, disk, losses.left_out);
    if (losses.blank) {
        g_string_append_printf(account,
                               "Blank records (%u): filled with _UNREAD_, because the image has "
                               "no other way to show them.\n",
                               losses.blank);
    }
}

/* Track 0 as the image would hold it. */
static GByteArray *start_image(const FlxDisk *disk, FlxConvertFlags flags, GError **error)
{
    g_autoptr(GByteArray) image = g_byte_array_new();
    put_track(image, disk, 0, (TrackShape){Q1_ENTRY_SIZE, UINT8_MAX}, flags);
    if (probe(NULL, image->data, image->len) == FLX_MATCH_NONE) {
        g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID,
                            "A .BIN image takes its whole layout from the INDEX, and this disk's "
                            "is lost or unsound. The list, SCP and HFE forms need no INDEX.");
        return NULL;
    }
    return g_steal_pointer(&image);
}

bool q1_check_form(const FlxDisk *disk, const char *form, GError **error)
{
    if (!g_str_equal(form, "bin"))
        return true;
    g_autoptr(GByteArray) image = start_image(disk, FLX_CONVERT_FIX_CHECKSUMS, error);
    return image != NULL;
}

GBytes *q1_bin_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account, GError **error)
{
    g_autoptr(GByteArray) image = start_image(disk, flags, error);
    if (!image)
        return NULL;

    /* The layout follows the entries as the image holds them, so that it can be read back. */
    const Geometry geometry = read_geometry(image->data, image->len);
    g_byte_array_set_size(image, 0);
    for (int32_t t = 0; t < Q1_TRACK_LIMIT; t++)
        put_track(image, disk, t, geometry.tracks[t], flags);
    account_for_disk(account, disk, &geometry, flags);
    return g_byte_array_free_to_bytes(g_steal_pointer(&image));
}
