#include "fixture.h"

#include "containers/write.h"
#include "formats/q1/q1-loader.h"
#include "model/bytes.h"
#include "signal/wear.h"

#include <string.h>

Q1Plan *small_plan(int32_t n_tracks)
{
    Q1Recording recording = q1_recording_lite;
    recording.n_tracks = n_tracks;
    return q1_plan_new(&recording);
}

static uint8_t *random_bytes(const char *seed, size_t size)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(g_str_hash(seed));
    uint8_t *bytes = g_malloc(size + 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)g_rand_int(rand);
    return bytes;
}

Q1Entry add_data(Q1Plan *plan, const char *name, uint32_t record_size, uint32_t count)
{
    const size_t size = (size_t)record_size * count;
    g_autofree uint8_t *bytes = random_bytes(name, size);
    return q1_plan_add_file(plan, &(Q1FilePlan){name, record_size, bytes, .size = size});
}

Q1Entry add_text(Q1Plan *plan, const char *name, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GString) padded = g_string_new(NULL);
    for (char **line = lines; *line; line++)
        g_string_append_printf(padded, "%-79s", *line);
    return q1_plan_add_file(plan, &(Q1FilePlan){name, 79, padded->str, .size = padded->len});
}

Q1Entry add_program(Q1Plan *plan, const char *name, uint32_t count, uint16_t entry)
{
    const uint8_t length = 240;
    const size_t size = (size_t)count * Q1_PROGRAM_RECORD_SIZE;
    g_autofree uint8_t *bytes = random_bytes(name, size);
    for (uint32_t i = 0; i < count; i++) {
        uint8_t *record = bytes + (size_t)i * Q1_PROGRAM_RECORD_SIZE;
        const uint8_t closing[11] = {i + 1 == count,       0x81, 0x40, 2, (uint8_t)entry,
                                     (uint8_t)(entry >> 8)};
        record[0] = 0x0d;
        flx_put_le16(record + 1, 0x4300 + i * length);
        record[3] = length;
        memcpy(record + Q1_BLOCK_HEADER_SIZE + length, closing, sizeof closing);
    }
    return q1_plan_add_file(plan, &(Q1FilePlan){name, Q1_PROGRAM_RECORD_SIZE, bytes, .size = size});
}

uint8_t *planned_bytes(Q1Plan *plan, int32_t track, int32_t record)
{
    return q1_plan_track(plan, track, 0)->records[record].payload;
}

void set_state(Q1Plan *plan, int32_t track, int32_t record, Q1RecordState state)
{
    q1_plan_track(plan, track, 0)->records[record].state = state;
}

FlxDisk *open_plan_without(const Q1Plan *plan, int32_t first, int32_t last)
{
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func((GDestroyNotify)flx_flux_free);
    FlxTrackFlux tracks[Q1_MAX_SIDES * Q1_TRACK_LIMIT];
    for (int32_t number = 0; number < plan->recording.n_tracks; number++) {
        for (int32_t side = 0; side < plan->recording.n_sides && (number < first || number > last);
             side++) {
            g_autoptr(FlxFlux) turn = q1_encode_track(plan, number, side);
            FlxFlux *flux = flx_wear_revolutions(turn, 2);
            tracks[owned->len] = (FlxTrackFlux){number, side, flux};
            g_ptr_array_add(owned, flux);
        }
    }
    g_autoptr(GBytes) image = flx_scp_write(tracks, owned->len);
    return open_bytes("plan.scp", image);
}

FlxDisk *open_plan(const Q1Plan *plan)
{
    return open_plan_without(plan, FLX_NONE, FLX_NONE);
}

FlxDisk *open_list(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return open_bytes("disk.py", bytes);
}

FlxDisk *convert_and_open(const FlxDisk *disk, const char *form, FlxConvertFlags flags,
                          GString *account)
{
    g_autoptr(GString) ignored = g_string_new(NULL);
    g_autoptr(GBytes) bytes =
        flx_disk_convert(disk, form, flags, account ? account : ignored, NULL);
    assert_non_null(bytes);
    return open_bytes("converted", bytes);
}

const FlxRecord *record_at(const FlxDisk *disk, int32_t track, int32_t record)
{
    const FlxRecord *found = flx_disk_find_record(disk, (FlxPlace){track, 0, record});
    if (!found)
        fail_msg("There is no record %d:%d.", track, record);
    return found;
}

const FlxFinding *finding_of(const FlxDisk *disk, const char *code)
{
    const FlxFinding *found = find_finding(disk, code);
    if (!found)
        fail_msg("There is no finding %s.", code);
    return found;
}

static void assert_holds_track(const FlxTrack *track, const Q1TrackPlan *planned)
{
    assert_int_equal(track->records->len, planned->count);
    for (guint i = 0; i < planned->count; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (planned->records[i].state == Q1_RECORD_BLANK) {
            assert_int_equal(record->status, FLX_STATUS_BLANK);
        } else if (planned->records[i].state == Q1_RECORD_WRITTEN) {
            assert_true(flx_status_is_sound(record->status));
            assert_int_equal(record->size, planned->record_size);
            assert_non_null(flx_record_payload(record));
            assert_memory_equal(flx_record_payload(record), planned->records[i].payload,
                                record->size);
        }
    }
}

void assert_holds_plan(const FlxDisk *disk, const Q1Plan *plan)
{
    assert_int_equal(disk->tracks->len, plan->recording.n_tracks * plan->recording.n_sides);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        assert_holds_track(track, q1_plan_track(plan, track->number, track->side));
    }
}
