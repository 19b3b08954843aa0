/* The list that Q1-Emulator loads. It works out every sum itself, so an unsound record is left out
 * altogether: the emulated Q1 then fails to read it, as the real one would. */
#include "formats/outcome.h"
#include "formats/q1/q1-account.h"
#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-framing.h"
#include "formats/q1/q1-images.h"
#include "formats/q1/q1-loader.h"

/* The emulator's room on a track, and what it adds to each record. */
enum { EMULATED_TRACK_SIZE = 8316, EMULATED_OVERHEAD = 12 };

/* A free track's blank records have no known size; a new disk's are a program's, if those fit. */
static uint32_t size_for(const FlxRecord *record)
{
    const uint32_t room = EMULATED_TRACK_SIZE / record->track->records->len;
    return record->size ? record->size
                        : CLAMP(room, Q1_MIN_RECORD_SIZE + EMULATED_OVERHEAD,
                                Q1_PROGRAM_RECORD_SIZE + EMULATED_OVERHEAD) -
                              EMULATED_OVERHEAD;
}

/* The emulator looks for ever for an ID on a track that has none. With one that no file can ask
 * for, the emulated Q1 gives up and reports an error. */
static void put_lone_id(GString *text, int32_t track)
{
    g_string_append_printf(text, "        [0x%02x, 0x%02x, 0xff],  # " Q1_LIST_EMPTY "\n",
                           Q1_ID_MARK, (unsigned)track);
}

static void put_record(GString *text, const FlxRecord *record)
{
    static const char digits[] = "0123456789abcdef";
    const uint8_t *payload = flx_record_payload(record);
    const uint32_t size = size_for(record);
    g_string_append_printf(text, "        [0x%02x, 0x%02x, 0x%02x],\n        [0x%02x", Q1_ID_MARK,
                           (unsigned)record->track->number, (unsigned)record->number, Q1_DATA_MARK);
    for (uint32_t i = 0; i < size; i++) {
        const uint8_t byte = payload ? payload[i] : 0;
        const char item[] = {',', ' ', '0', 'x', digits[byte >> 4], digits[byte & 0xf]};
        g_string_append_len(text, item, sizeof item);
    }
    g_string_append(text, payload ? "],\n" : "],  # " Q1_LIST_BLANK "\n");
}

/* False when none is written. */
static bool put_records(GString *text, const FlxDisk *disk, const FlxTrack *track,
                        FlxConvertFlags flags, GString *account)
{
    bool has_records = false;
    if (!track->records->len)
        q1_account_for_track(account, disk, track, "left empty");
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->status == FLX_STATUS_BLANK || q1_passes_as_sound(record, flags)) {
            put_record(text, record);
            has_records = true;
            q1_account_for_passed(account, disk, record);
        } else {
            g_string_append_printf(text, "        # Record %d is %s, and is left out.\n",
                                   record->number, flx_status_name(record->status));
            q1_account_for(account, disk, record, "left out");
        }
    }
    return has_records;
}

GBytes *q1_list_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                      GError **error G_GNUC_UNUSED)
{
    GString *text = g_string_new("# A Q1 disk for Q1-Emulator, written by Fluxlens.\ndata = [\n");
    int32_t count = Q1_CYLINDERS;
    uint32_t left_out = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side || track->number >= Q1_TRACK_LIMIT) {
            left_out += q1_account_for_track(account, disk, track,
                                             "left out, because the list has one volume");
        } else if (track->records->len) {
            count = MAX(count, track->number + 1);
        }
    }
    flx_outcome_warn_of_loss(account, disk, left_out);
    if (count > Q1_CYLINDERS) {
        flx_outcome_warn(account,
                         "The list has %d tracks. Q1-Emulator makes room for %d, unless "
                         "image.py says FileSys(tracks=%d).",
                         count, Q1_CYLINDERS, count);
    }

    for (int32_t number = 0; number < count; number++) {
        const FlxTrack *track = flx_disk_find_track(disk, number, 0);
        g_string_append_printf(text, "    [  # track %d\n", number);
        if (!track || !put_records(text, disk, track, flags, account))
            put_lone_id(text, number);
        g_string_append(text, "    ],\n");
    }
    g_string_append(text, "]\n");
    return g_string_free_to_bytes(text);
}
