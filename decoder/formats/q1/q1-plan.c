#include "formats/q1/q1-plan.h"

#include "formats/q1/q1-loader.h"

#include <math.h>
#include <string.h>

#define LITE_CELL_NS (1e9 / 875e3)
#define SLOW_CELL_NS 1630.0

const Q1Recording q1_recording_lite = {FLX_CODE_MFM, LITE_CELL_NS, 360, 1, 0.2225, true, 77, 1};
const Q1Recording q1_recording_slow = {FLX_CODE_MFM, SLOW_CELL_NS, 360, 2, 0.2225, true, 77, 1};
const Q1Recording q1_recording_microlite = {
    FLX_CODE_MFM, 2 * LITE_CELL_NS, 360, 1, 0.2225, true, 35, 1};
const Q1Recording q1_recording_fm = {FLX_CODE_FM, 2000, 360, 1, 0.2225, true, 77, 1};

typedef struct {
    uint16_t record_size;
    uint8_t count;
} Capacity;

/* As counted on real disks. No formula gives them all. */
static const Capacity lite_capacities[] = {
    {20, 192}, {30, 158}, {40, 130}, {47, 122}, {50, 115}, {60, 102}, {79, 82},
    {80, 81},  {100, 67}, {128, 55}, {133, 53}, {200, 37}, {255, 30}, {256, 29},
    {300, 25}, {462, 17}, {480, 16}, {510, 15}, {0, 0},
};
static const Capacity slow_capacities[] = {{20, 126}, {40, 88}, {255, 19}, {0, 0}};

uint32_t q1_cells_per_track(const Q1Recording *recording)
{
    return (uint32_t)lround(60e9 / recording->rpm / recording->cell_ns);
}

static uint32_t counted_capacity(const Q1Recording *recording, const Q1Recording *model,
                                 const Capacity *capacities, uint32_t record_size)
{
    const double ratio = (double)q1_cells_per_track(recording) / q1_cells_per_track(model);
    while (capacities->count && capacities->record_size != record_size)
        capacities++;
    return fabs(ratio - 1) < 0.01 ? capacities->count : 0;
}

uint32_t q1_records_per_track(const Q1Recording *recording, uint32_t record_size)
{
    const uint32_t counted =
        MAX(counted_capacity(recording, &q1_recording_lite, lite_capacities, record_size),
            counted_capacity(recording, &q1_recording_slow, slow_capacities, record_size));
    if (counted)
        return counted;

    const uint32_t overhead = 26; /* bytes: the ID, marks, sums, trailers and their zeros */
    const uint32_t gap = 3 * record_size / 32;
    const uint32_t usable = q1_cells_per_track(recording) / 16 * 49 / 50;
    return MIN(usable / (record_size + gap + overhead), Q1_MAX_RECORDS - 1);
}

Q1TrackPlan *q1_plan_track(const Q1Plan *plan, int32_t number, int32_t side)
{
    g_assert(number >= 0 && number < Q1_TRACK_LIMIT && side >= 0 && side < Q1_MAX_SIDES);
    return plan->tracks[side][number];
}

void q1_plan_wipe_track(Q1Plan *plan, int32_t number, int32_t side)
{
    g_free(q1_plan_track(plan, number, side));
    plan->tracks[side][number] = NULL;
}

static void interleave(Q1TrackPlan *track, uint32_t step)
{
    bool taken[Q1_MAX_RECORDS] = {false};
    uint32_t slot = 0;
    for (uint32_t number = 0; number < track->count; number++) {
        while (taken[slot])
            slot = (slot + 1) % track->count;
        taken[slot] = true;
        track->order[slot] = (uint8_t)number;
        slot = (slot + step) % track->count;
    }
}

Q1TrackPlan *q1_plan_format_track(Q1Plan *plan, int32_t number, int32_t side, uint32_t record_size,
                                  uint32_t count)
{
    const Q1Recording *recording = &plan->recording;
    count = count ? count : q1_records_per_track(recording, record_size);
    g_assert(count <= Q1_MAX_RECORDS);

    Q1TrackPlan *track = g_malloc0(sizeof *track + (size_t)count * record_size);
    track->record_size = record_size;
    track->count = count;
    /* A Q1/Lite formats four tracks at a time, each group from just after the index. */
    track->start = fmod(recording->skew * (0.4 + number % 4), 1);
    for (uint32_t i = 0; i < count; i++)
        track->records[i].payload = track->storage + (size_t)i * record_size;
    interleave(track, recording->interleave);

    q1_plan_wipe_track(plan, number, side);
    plan->tracks[side][number] = track;
    return track;
}

void q1_plan_write_record(Q1TrackPlan *track, uint32_t number, const uint8_t *payload)
{
    g_assert(number < track->count);
    track->records[number].state = Q1_RECORD_WRITTEN;
    memcpy(track->records[number].payload, payload, track->record_size);
}

static void set_name(Q1Entry *entry, const char *name)
{
    for (size_t i = 0; i < Q1_NAME_SIZE; i++)
        entry->name[i] = *name ? (uint8_t)*name++ : ' ';
}

static void start_index(Q1Plan *plan, int32_t side)
{
    Q1TrackPlan *index = q1_plan_format_track(plan, 0, side, Q1_ENTRY_SIZE, 0);
    for (uint32_t i = 0; i < index->count; i++)
        index->records[i].state = Q1_RECORD_WRITTEN;
    Q1Entry head = {.count = 1, .record_size = Q1_ENTRY_SIZE, .per_track = index->count};
    set_name(&head, "INDEX");
    q1_entry_pack(&head, index->storage);
}

Q1Plan *q1_plan_new(const Q1Recording *recording)
{
    Q1Plan *plan = g_new0(Q1Plan, 1);
    plan->recording = *recording;
    for (int32_t side = 0; side < recording->n_sides; side++) {
        if (recording->n_tracks)
            start_index(plan, side);
        for (int32_t number = 1; number < recording->n_tracks; number++)
            q1_plan_format_track(plan, number, side, Q1_PROGRAM_RECORD_SIZE, 0);
    }
    return plan;
}

void q1_plan_free(Q1Plan *plan)
{
    for (int32_t side = 0; side < Q1_MAX_SIDES; side++) {
        for (int32_t number = 0; number < Q1_TRACK_LIMIT; number++)
            g_free(plan->tracks[side][number]);
    }
    g_free(plan);
}

static void write_file(Q1Plan *plan, const Q1FilePlan *file, const Q1Entry *entry)
{
    for (int32_t number = entry->first_track; number <= entry->last_track; number++)
        q1_plan_format_track(plan, number, file->side, file->record_size, 0);
    for (uint32_t i = 0; i < entry->count; i++) {
        const int32_t number = entry->first_track + (int32_t)(i / entry->per_track);
        Q1RecordPlan *record = &plan->tracks[file->side][number]->records[i % entry->per_track];
        const size_t at = (size_t)i * file->record_size;
        record->state = Q1_RECORD_WRITTEN;
        memcpy(record->payload, (const uint8_t *)file->data + at,
               MIN(file->record_size, file->size - at));
    }
}

Q1Entry q1_plan_add_file(Q1Plan *plan, const Q1FilePlan *file)
{
    Q1TrackPlan *index = q1_plan_track(plan, 0, file->side);
    Q1Entry head = q1_entry_parse(index->storage);
    Q1Entry entry = {
        .count = (uint32_t)((file->size + file->record_size - 1) / file->record_size),
        .record_size = file->record_size,
        .per_track = q1_records_per_track(&plan->recording, file->record_size),
        .first_track = q1_entry_parse(index->records[head.count - 1].payload).last_track + 1,
        .is_protected = file->is_protected,
    };
    g_assert(entry.per_track > 0);
    const int32_t needed = (int32_t)((entry.count + entry.per_track - 1) / entry.per_track);
    entry.last_track = entry.first_track + MAX(MAX(needed, file->n_tracks), 1) - 1;
    g_assert(entry.last_track < plan->recording.n_tracks && head.count < index->count);
    set_name(&entry, file->name);

    write_file(plan, file, &entry);
    q1_entry_pack(&entry, index->records[head.count++].payload);
    q1_entry_pack(&head, index->storage);
    return entry;
}
