/* Worn tapes and poor drives, from seeds: each sector is right, or is not trusted. An argument
 * gives a number of seeds to measure with instead, from 1000 on. */
#include "microdrive/capture.h"

typedef struct {
    const char *name;
    void (*wear_tape)(MdvRecording *loop, GRand *rand); /* each may be NULL */
    void (*wear_read)(MdvRecording *played, GRand *rand);
    double loops;
    double least_share; /* of the sectors that must be trusted */
} Trial;

static uint32_t first_seed = 1;
static uint32_t seed_count = 5;

static double any_time(const MdvRecording *recording, GRand *rand)
{
    return g_rand_double_range(rand, 0, recording->length_ns);
}

static double some_bytes(GRand *rand, double most)
{
    return g_rand_double_range(rand, 0.3, most) * BYTE_NS;
}

/* About one in each read of a sector. */
static void scatter(MdvRecording *played, MdvTracks tracks, bool is_noisy, GRand *rand)
{
    const double pitch_ns = mdv_recorded_time(1, 0) - mdv_recorded_time(0, 0);
    for (uint32_t i = 0; i < played->length_ns / pitch_ns; i++) {
        const MdvTracks struck = tracks ? tracks : 1U << g_rand_int_range(rand, 0, MDV_LANES);
        const double from_ns = any_time(played, rand);
        const double length_ns = some_bytes(rand, 40);
        if (is_noisy)
            mdv_recording_add_noise(played, struck, from_ns, length_ns, rand);
        else
            mdv_recording_drop(played, struck, from_ns, length_ns);
    }
}

static void drop_one_track(MdvRecording *played, GRand *rand)
{
    scatter(played, 0, false, rand);
}

static void drop_both_tracks(MdvRecording *played, GRand *rand)
{
    scatter(played, MDV_BOTH_TRACKS, false, rand);
}

static void drown_one_track(MdvRecording *played, GRand *rand)
{
    scatter(played, 0, true, rand);
}

static void drown_both_tracks(MdvRecording *played, GRand *rand)
{
    scatter(played, MDV_BOTH_TRACKS, true, rand);
}

static void add_pinholes(MdvRecording *recording, GRand *rand)
{
    for (uint32_t i = 0; i < recording->length_ns / (200 * BYTE_NS); i++) {
        const MdvTracks struck = 1U << g_rand_int_range(rand, 0, MDV_LANES);
        mdv_recording_drop(recording, struck, any_time(recording, rand), 3 * MDV_CELL_NS);
    }
}

static void skew(MdvRecording *played, GRand *rand)
{
    mdv_recording_skew(played, g_rand_double_range(rand, -4, 4) * MDV_CELL_NS);
}

static void stretch(MdvRecording *loop, GRand *rand)
{
    for (int i = 0; i < 8; i++) {
        const double from_ns = any_time(loop, rand);
        const double length_ns = some_bytes(rand, 600);
        mdv_recording_stretch(loop, from_ns, length_ns, g_rand_double_range(rand, -0.08, 0.1));
    }
}

static void splice(MdvRecording *loop, GRand *rand)
{
    const double from_ns = any_time(loop, rand);
    const double length_ns = some_bytes(rand, 100);
    mdv_recording_drop(loop, MDV_BOTH_TRACKS, from_ns, length_ns);
    mdv_recording_stretch(loop, from_ns, length_ns, g_rand_double_range(rand, -0.5, 1));
}

static void jitter(MdvRecording *played, GRand *rand)
{
    mdv_recording_jitter(played, MDV_BOTH_TRACKS, 0.15 * MDV_CELL_NS, 0, rand);
}

static void jitter_badly(MdvRecording *played, GRand *rand)
{
    mdv_recording_jitter(played, MDV_BOTH_TRACKS, 0.19 * MDV_CELL_NS, 0, rand);
}

static void unbalance(MdvRecording *played, GRand *rand)
{
    mdv_recording_jitter(played, MDV_BOTH_TRACKS, 0,
                         g_rand_double_range(rand, 0.2, 0.3) * MDV_CELL_NS, rand);
}

static void flutter(MdvRecording *played, GRand *rand)
{
    mdv_recording_wow(played, 0.08, g_rand_double_range(rand, 5e6, 1e8));
}

/* One sector's header meets the next one's data. Only a later header can show that. */
static void lose_samples(MdvRecording *played, GRand *rand)
{
    for (int i = 0; i < 4; i++) {
        const double pitch_ns = mdv_recorded_time(1, 0) - mdv_recorded_time(0, 0);
        const double from_ns =
            mdv_recorded_time((uint32_t)g_rand_int_range(rand, 1, SHORT_SECTORS - 2 - i), -60);
        mdv_recording_drop(played, MDV_BOTH_TRACKS, from_ns, pitch_ns);
        mdv_recording_stretch(played, from_ns, pitch_ns, -0.9999);
    }
}

static void do_everything(MdvRecording *played, GRand *rand)
{
    drop_one_track(played, rand);
    drown_both_tracks(played, rand);
    skew(played, rand);
    mdv_recording_wow(played, 0.03, 2e7);
    mdv_recording_jitter(played, MDV_BOTH_TRACKS, 0.08 * MDV_CELL_NS, 0.1 * MDV_CELL_NS, rand);
}

static const Trial trials[] = {
    {"dropouts on one track", NULL, drop_one_track, 3, 0.95},
    {"dropouts on both tracks", NULL, drop_both_tracks, 3, 0.9},
    {"noise on one track", NULL, drown_one_track, 3, 0.9},
    {"noise on both tracks", NULL, drown_both_tracks, 3, 0.9},
    {"passing pinholes", NULL, add_pinholes, 3, 0.9},
    {"pinholes in the tape", add_pinholes, NULL, 3, 0},
    {"skew", NULL, skew, 1, 1},
    {"stretch", stretch, NULL, 1, 0.95},
    {"a splice", splice, NULL, 2, 0.9},
    {"jitter", NULL, jitter, 1, 0.5},
    {"severe jitter", NULL, jitter_badly, 4, 0.5},
    {"imbalance", NULL, unbalance, 1, 1},
    {"flutter", NULL, flutter, 1, 0.95},
    {"lost samples", NULL, lose_samples, 1, 0.3},
    {"all at once", stretch, do_everything, 4, 0.8},
};

static void each_sector_is_right_or_not_trusted(void **state)
{
    const Trial *trial = *state;
    uint32_t right = 0;
    for (uint32_t seed = first_seed; seed < first_seed + seed_count; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autofree MdvCartridge *cartridge = short_cartridge_new(seed);
        g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
        if (trial->wear_tape)
            trial->wear_tape(loop, rand);
        g_autoptr(MdvRecording) played = mdv_recording_play(loop, 0, trial->loops);
        if (trial->wear_read)
            trial->wear_read(played, rand);
        mdv_recording_jitter(played, MDV_BOTH_TRACKS, 0.04 * MDV_CELL_NS, 0, rand);
        g_autoptr(FlxDisk) disk = open_recording(played);
        right += count_right(disk, cartridge);
    }
    print_message("%u of %u sectors right and trusted\n", right, seed_count * SHORT_SECTORS);
    assert_true(right >= trial->least_share * seed_count * SHORT_SECTORS);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        first_seed = 1000;
        seed_count = (uint32_t)g_ascii_strtoull(argv[1], NULL, 10);
    }
    struct CMUnitTest tests[G_N_ELEMENTS(trials)];
    for (size_t i = 0; i < G_N_ELEMENTS(trials); i++) {
        tests[i] = (struct CMUnitTest){.name = trials[i].name,
                                       .test_func = each_sector_is_right_or_not_trusted,
                                       .initial_state = (void *)&trials[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
