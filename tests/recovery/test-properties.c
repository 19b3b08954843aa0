/* Encode, damage, decode: each record is right, or it is not trusted. */
#include "support/support.h"

#include "model/build.h"
#include "model/input.h"
#include "recovery/trial.h"

#include <string.h>

static Score run_trial(const Q1Recording *recording, const Damage *damage, uint32_t size,
                       Content content, uint32_t seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(Q1Plan) plan = trial_plan(recording, size, content, 1, rand);
    g_autoptr(FlxDisk) disk = trial_capture(plan, damage, NULL, rand);
    Score score = {0};
    trial_score(plan, disk, &score);
    if (score.wrong || score.blank)
        fail_msg("%s, size %u, seed %u: %u wrong records trusted, %u written ones blank",
                 damage->name, size, seed, score.wrong, score.blank);
    return score;
}

static void no_damage_makes_a_wrong_record_trusted(void **state G_GNUC_UNUSED)
{
    static const uint32_t sizes[] = {20, 79, 510};
    uint32_t seed = 0;
    Score all = {0};
    for (const Damage *damage = trial_damages; damage->name; damage++, seed++) {
        for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++, seed++) {
            const Score score =
                run_trial(&q1_recording_lite, damage, sizes[i], seed % CONTENT_COUNT, seed);
            all.written += score.written;
            all.trusted += score.trusted;
        }
    }
    /* Trusting nothing would pass too. */
    assert_true(all.trusted > all.written * 4 / 5);
}

static void moderate_damage_loses_next_to_nothing(void **state G_GNUC_UNUSED)
{
    static const char *const damages[] = {
        "jitter 140 ns",     "jitter 200 ns, 3 reads",     "wobble",
        "dropouts, 3 reads", "extra transitions, 3 reads", "magnetised head",
        "sticking"};
    for (uint32_t i = 0; i < G_N_ELEMENTS(damages); i++) {
        const Score score =
            run_trial(&q1_recording_lite, trial_damage(damages[i]), 79, CONTENT_TEXT, 100 + i);
        assert_in_range(score.trusted, score.written - 1, score.written);
    }
}

static void other_recordings_recover_too(void **state G_GNUC_UNUSED)
{
    const Damage damage = {"worn",           .reads = 1,        .revolutions = 3,
                           .jitter_ns = 150, .dropouts = 0.001, .extras = 0.001};
    const Q1Recording *const recordings[] = {&q1_recording_slow, &q1_recording_microlite,
                                             &q1_recording_fm};
    for (uint32_t i = 0; i < G_N_ELEMENTS(recordings); i++) {
        const Score score = run_trial(recordings[i], &damage, 100, CONTENT_RANDOM, i);
        assert_in_range(score.trusted, score.written - 1, score.written);
    }
}

static void noise_gives_no_trusted_record(void **state G_GNUC_UNUSED)
{
    const uint32_t count = 60000;
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    FlxInput *input = flx_input_new("noise");
    for (int32_t track = 0; track < 4; track++) {
        g_autoptr(FlxFlux) flux = flx_flux_new(count, 1);
        flx_flux_add_index(flux, 0);
        /* Even tracks are formless; odd ones are whole cells, marks among them, in any order. */
        while (flux->count < count) {
            flux->intervals[flux->count++] =
                (uint32_t)(track & 1 ? 1143 * g_rand_int_range(rand, 2, 6)
                                     : g_rand_int_range(rand, 800, 6000));
        }
        trial_add_read(input, flux, track, 0, true);
    }
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    assert_int_equal(disk->tracks->len, 4);
    assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], 0);
    assert_int_equal(disk->record_counts[FLX_STATUS_RECOVERED], 0);
}

static char *fingerprint(uint32_t threads)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(9);
    g_autoptr(Q1Plan) plan = trial_plan(&q1_recording_lite, 128, CONTENT_RANDOM, 2, rand);
    const FlxOptions options = {.threads = threads};
    g_autoptr(FlxDisk) disk = trial_capture(plan, trial_damage("everything"), &options, rand);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const FlxRecord *record = records->pdata[j];
            const uint8_t *payload = flx_record_payload(record);
            g_autofree char *hex = payload ? g_base64_encode(payload, record->size) : g_strdup("");
            g_string_append_printf(text, "%d %u %a %s\n", record->status, record->readings->len,
                                   record->position, hex);
        }
    }
    for (guint i = 0; i < disk->findings->len; i++)
        g_string_append(text, ((const FlxFinding *)disk->findings->pdata[i])->message);
    return g_string_free(text, FALSE);
}

static void the_number_of_threads_changes_nothing(void **state G_GNUC_UNUSED)
{
    g_autofree char *one = fingerprint(1);
    g_autofree char *many = fingerprint(5);
    assert_true(strlen(one) > 10000);
    assert_string_equal(one, many);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_damage_makes_a_wrong_record_trusted),
        cmocka_unit_test(moderate_damage_loses_next_to_nothing),
        cmocka_unit_test(other_recordings_recover_too),
        cmocka_unit_test(noise_gives_no_trusted_record),
        cmocka_unit_test(the_number_of_threads_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
