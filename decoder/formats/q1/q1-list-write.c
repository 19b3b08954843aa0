/* The list that Q1-Emulator loads. It works out every sum itself, so an unsound record is left out
 * altogether: the emulated Q1 then fails to read it, as the real one would. */
#include "formats/q1/q1-account.h"
#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-framing.h"
#include "formats/q1/q1-images.h"
#include "formats/q1/q1-loader.h"

static void put_record(GString *text, const FlxRecord *record)
{
    static const char digits[] = "0123456789abcdef";
    const uint8_t *payload = flx_record_payload(record);
    /* A free track's blank records have no known size; a new disk's are a program's. */
    const uint32_t size = record->size ? record->size : Q1_PROGRAM_RECORD_SIZE;
    g_string_append_printf(text, "        [0x%02x, 0x%02x, 0x%02x],\n        [0x%02x", Q1_ID_MARK,
                           (unsigned)record->track->number, (unsigned)record->number, Q1_DATA_MARK);
    for (uint32_t i = 0; i < size; i++) {
        const uint8_t byte = payload ? payload[i] : 0;
        const char item[] = {',', ' ', '0', 'x', digits[byte >> 4], digits[byte & 0xf]};
        g_string_append_len(text, item, sizeof item);
    }
    g_string_append(text, payload ? "],\n" : "],  # " Q1_LIST_BLANK "\n");
}

static void put_records(GString *text, const FlxDisk *disk, const FlxTrack *track,
                        FlxConvertFlags flags, GString *account)
{
    if (!track->records->len)
        q1_account_for_track(account, disk, track, "left empty");
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->status == FLX_STATUS_BLANK || q1_passes_as_sound(record, flags)) {
            put_record(text, record);
            q1_account_for_passed(account, disk, record);
        } else {
            g_string_append_printf(text, "        # Record %d is %s, and is left out.\n",
                                   record->number, flx_status_name(record->status));
            q1_account_for(account, disk, record, "left out");
        }
    }
}

GBytes *q1_list_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                      GError **error G_GNUC_UNUSED)
{
    GString *text = g_string_new("# A Q1 disk for Q1-Emulator, written by Fluxlens.\ndata = [\n");
    int32_t next = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side || track->number >= Q1_TRACK_LIMIT) {
            q1_account_for_track(account, disk, track, "left out, because the list has one side");
            continue;
        }
        for (; next < track->number; next++)
            g_string_append_printf(text, "    [],  # track %d\n", next);
        g_string_append_printf(text, "    [  # track %d\n", next++);
        put_records(text, disk, track, flags, account);
        g_string_append(text, "    ],\n");
    }
    g_string_append(text, "]\n");
    return g_string_free_to_bytes(text);
}
