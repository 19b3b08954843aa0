#include "recovery/trial.h"

#include "containers/write.h"
#include "formats/catalog.h"
#include "pipeline/decode.h"

#include <string.h>

const Damage trial_damages[] = {
    {"clean", .reads = 1},
    {"jitter 100 ns", .reads = 1, .jitter_ns = 100},
    {"jitter 140 ns", .reads = 1, .jitter_ns = 140},
    {"jitter 170 ns", .reads = 1, .jitter_ns = 170},
    {"jitter 200 ns", .reads = 1, .jitter_ns = 200},
    {"jitter 200 ns, 3 reads", .reads = 3, .jitter_ns = 200},
    {"jitter 240 ns, 6 revolutions", .reads = 1, .revolutions = 6, .jitter_ns = 240},
    {"flaws 180 ns, 4 reads", .reads = 4, .flaws_ns = 180},
    {"wobble", .reads = 1, .wobble = 0.12},
    {"dropouts", .reads = 1, .dropouts = 0.001},
    {"dropouts, 3 reads", .reads = 3, .dropouts = 0.001},
    {"extra transitions", .reads = 1, .extras = 0.001},
    {"extra transitions, 3 reads", .reads = 3, .extras = 0.003},
    {"erasing scratches", .reads = 2, .scratch = {.sweep = 0.02, .loss = 1}},
    {"fine scratches", .reads = 2, .revolutions = 2, .scratch = {.sweep = 0.0002, .loss = 0.7}},
    {"mould", .reads = 3, .scratch = {.sweep = 0.002, .loss = 0.1, .sigma_ns = 450}},
    {"everything", .reads = 3, .jitter_ns = 130, .wobble = 0.05, .dropouts = 0.0005,
     .extras = 0.0005, .scratch = {.sweep = 0.001, .loss = 0.5, .sigma_ns = 300}},
    {"mould patches", .reads = 1, .faults = FLX_FAULT_MOULD, .severity = 0.5},
    {"severe mould patches, 3 reads", .reads = 3, .faults = FLX_FAULT_MOULD, .severity = 1},
    {"pinholes", .reads = 1, .faults = FLX_FAULT_PINHOLES, .severity = 0.5},
    {"severe pinholes, 3 reads", .reads = 3, .faults = FLX_FAULT_PINHOLES, .severity = 1},
    {"write splices", .reads = 1, .faults = FLX_FAULT_SPLICE, .severity = 1},
    {"older recording", .reads = 1, .faults = FLX_FAULT_OLDER_RECORDING, .severity = 1},
    {"weak head", .reads = 1, .faults = FLX_FAULT_WEAK_HEAD, .severity = 0.5},
    {"very weak head, 3 reads", .reads = 3, .faults = FLX_FAULT_WEAK_HEAD, .severity = 1},
    {"magnetised head", .reads = 1, .faults = FLX_FAULT_MAGNETISED_HEAD, .severity = 1},
    {"off track, 3 reads", .reads = 3, .faults = FLX_FAULT_OFF_TRACK, .severity = 1},
    {"sticking", .reads = 1, .faults = FLX_FAULT_STICKING, .severity = 0.5},
    {"severe sticking", .reads = 1, .faults = FLX_FAULT_STICKING, .severity = 1},
    {"dropped buffers", .reads = 1, .faults = FLX_FAULT_DROPPED_BUFFERS, .severity = 1},
    {"dropped buffers, 3 revolutions", .reads = 1, .revolutions = 3,
     .faults = FLX_FAULT_DROPPED_BUFFERS, .severity = 1},
    {"disk, drive and capture", .reads = 3, .severity = 0.3,
     .faults = FLX_FAULT_MOULD | FLX_FAULT_PINHOLES | FLX_FAULT_WEAK_HEAD |
               FLX_FAULT_MAGNETISED_HEAD | FLX_FAULT_STICKING | FLX_FAULT_DROPPED_BUFFERS},
    {NULL, .reads = 0},
};

const Damage *trial_damage(const char *name)
{
    const Damage *damage = trial_damages;
    while (!g_str_equal(damage->name, name))
        damage++;
    return damage;
}

static void fill(uint8_t *payload, uint32_t size, Content content, GRand *rand)
{
    static const char letters[] = "ETAOINSRL  ()=;,0123XYZ";
    const uint32_t line = (uint32_t)g_rand_int_range(rand, 0, (gint32)size);
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t random = g_rand_int(rand);
        if (content == CONTENT_TEXT)
            payload[i] = i < line ? (uint8_t)letters[random % (sizeof letters - 1)] : ' ';
        else
            payload[i] = content == CONTENT_RANDOM || random >> 28 == 0 ? (uint8_t)random : 0;
    }
}

Q1Plan *trial_plan(const Q1Recording *recording, uint32_t record_size, Content content,
                   int32_t tracks, GRand *rand)
{
    const uint32_t left_blank = 2;
    Q1Recording short_disk = *recording;
    short_disk.n_tracks = tracks + 1;
    Q1Plan *plan = q1_plan_new(&short_disk);
    g_autofree uint8_t *payload = g_malloc(record_size);
    for (int32_t number = 1; number <= tracks; number++) {
        Q1TrackPlan *track = q1_plan_format_track(plan, number, 0, record_size, 0);
        track->start = g_rand_double(rand);
        for (uint32_t record = 0; record + left_blank < track->count; record++) {
            fill(payload, record_size, content, rand);
            q1_plan_write_record(track, record, payload);
        }
    }
    return plan;
}

void trial_add_read(FlxInput *input, const FlxFlux *flux, int32_t cylinder, uint32_t read,
                    bool as_catweasel)
{
    g_autoptr(GBytes) bytes = as_catweasel ? flx_catweasel_write(flux) : flx_kryoflux_write(flux);
    g_autofree char *name = as_catweasel ? g_strdup_printf("C_S0T%02d.%03u", cylinder, read)
                                         : g_strdup_printf("%03u/t%02d.0.raw", read, cylinder);
    g_autoptr(GError) error = NULL;
    if (!flx_input_add_file(input, name, bytes, 0, &error))
        g_error("%s", error->message);
}

FlxDisk *trial_decode(FlxInput *input, const FlxOptions *options)
{
    const FlxOptions defaults = {.format = "q1"};
    g_autoptr(FlxInput) owned = input;
    g_autoptr(GError) error = NULL;
    FlxDisk *disk = flx_decode(owned, options ? options : &defaults, &error);
    if (!disk)
        g_error("%s", error->message);
    return disk;
}

/* What is on the disk, and so in every read. */
static FlxFlux *age_track(const Q1Plan *plan, int32_t number, const Damage *damage, GRand *rand)
{
    FlxFlux *turn = q1_encode_track(plan, number, 0);
    flx_wear_peak_shift(turn, 110);
    flx_wear_jitter(turn, MAX(damage->flaws_ns, 30), rand);
    for (int i = 0; i < 3 && damage->scratch.sweep > 0; i++) {
        FlxScratch scratch = damage->scratch;
        scratch.position = g_rand_double(rand);
        scratch.sweep *= g_rand_double(rand);
        flx_wear_scratch(turn, scratch, rand);
    }
    return turn;
}

static FlxFlux *read_track(const FlxFlux *turn, const Damage *damage, GRand *rand)
{
    FlxFlux *flux = damage->revolutions ? flx_wear_revolutions(turn, damage->revolutions)
                                        : flx_wear_cut(turn, g_rand_int_range(rand, 1, 9));
    flx_wear_jitter(flux, MAX(damage->jitter_ns, 20), rand);
    flx_wear_wobble(flux, 1 + damage->wobble / 2, MAX(damage->wobble, 0.004), 9, rand);
    if (damage->dropouts > 0)
        flx_wear_dropouts(flux, damage->dropouts, 3, rand);
    if (damage->extras > 0)
        flx_wear_extra_transitions(flux, damage->extras, rand);
    return flux;
}

/* The next track, or this one as an earlier use of the disk left it. */
static FlxFlux *other_recording(const Q1Plan *plan, int32_t number, FlxFault faults, GRand *rand)
{
    if (!(faults & (FLX_FAULT_OFF_TRACK | FLX_FAULT_OLDER_RECORDING)))
        return NULL;
    const int32_t other = faults & FLX_FAULT_OFF_TRACK ? number + 1 : number;
    const uint32_t size = q1_plan_track(plan, number, 0)->record_size;
    g_autoptr(Q1Plan) earlier = trial_plan(&plan->recording, size, CONTENT_RANDOM, other, rand);
    return q1_encode_track(earlier, other, 0);
}

static void read_through_channel(FlxInput *input, const Q1Plan *plan, int32_t number,
                                 const Damage *damage, GRand *rand)
{
    const FlxAgeing ageing = {damage->faults, damage->severity, g_rand_int(rand)};
    g_autoptr(FlxFlux) turn = q1_encode_track(plan, number, 0);
    g_autoptr(FlxFlux) other = other_recording(plan, number, damage->faults, rand);
    for (uint32_t read = 0; read < damage->reads; read++) {
        const FlxAgedRead aged = {turn, other, number, read, MAX(damage->revolutions, 1.0001)};
        g_autoptr(FlxFlux) flux = flx_faults_read(&ageing, &aged, NULL);
        trial_add_read(input, flux, number, read, !damage->revolutions);
    }
}

FlxDisk *trial_capture(const Q1Plan *plan, const Damage *damage, const FlxOptions *options,
                       GRand *rand)
{
    FlxInput *input = flx_input_new("trial");
    for (int32_t number = 1; number < plan->recording.n_tracks; number++) {
        if (damage->faults) {
            read_through_channel(input, plan, number, damage, rand);
            continue;
        }
        g_autoptr(FlxFlux) turn = age_track(plan, number, damage, rand);
        for (uint32_t read = 0; read < damage->reads; read++) {
            g_autoptr(FlxFlux) flux = read_track(turn, damage, rand);
            trial_add_read(input, flux, number, read, !damage->revolutions);
        }
    }
    return trial_decode(input, options);
}

static void score_record(const Q1TrackPlan *planned, const FlxRecord *record, Score *score)
{
    const Q1RecordPlan *truth = &planned->records[record->number];
    const uint8_t *payload = flx_record_payload(record);
    const bool right = payload && (uint32_t)record->number < planned->count &&
                       truth->state != Q1_RECORD_BLANK && record->size == planned->record_size &&
                       memcmp(payload, truth->payload, record->size) == 0;
    const bool trusted =
        record->status == FLX_STATUS_GOOD || record->status == FLX_STATUS_RECOVERED;
    score->trusted += right && trusted;
    score->guessed += right && record->status == FLX_STATUS_GUESSED;
    score->wrong += !right && trusted;
    score->blank += record->status == FLX_STATUS_BLANK &&
                    (uint32_t)record->number < planned->count && truth->state != Q1_RECORD_BLANK;
}

void trial_score(const Q1Plan *plan, const FlxDisk *disk, Score *score)
{
    for (int32_t number = 1; number < plan->recording.n_tracks; number++) {
        const Q1TrackPlan *planned = q1_plan_track(plan, number, 0);
        const FlxTrack *track = flx_disk_find_track(disk, number, 0);
        for (uint32_t i = 0; i < planned->count; i++)
            score->written += planned->records[i].state != Q1_RECORD_BLANK;
        for (guint i = 0; track && i < track->records->len; i++)
            score_record(planned, track->records->pdata[i], score);
    }
}
