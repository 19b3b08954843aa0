/* Reads of two disks, handed in as one. */
#include "support/support.h"

#include "containers/write.h"
#include "formats/catalog.h"
#include "recovery/trial.h"

#include <fluxlens/convert.h>
#include <string.h>

enum { TRACKS = 6, SIZE = 255 };

static Q1Plan *make_plan(uint32_t seed, uint32_t size)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    return trial_plan(&q1_recording_lite, size, CONTENT_RANDOM, TRACKS, rand);
}

/* Disk 1 with a byte changed in each of the first records of one track. */
static Q1Plan *make_near_copy(int32_t track, uint32_t records)
{
    Q1Plan *plan = make_plan(1, SIZE);
    for (uint32_t i = 0; i < records; i++)
        q1_plan_track(plan, track, 0)->records[i].payload[9]++;
    return plan;
}

static void add_read(FlxInput *input, const Q1Plan *plan, int32_t track, uint32_t read,
                     uint32_t source)
{
    g_autoptr(FlxFlux) turn = q1_encode_track(plan, track, 0);
    g_autoptr(FlxFlux) flux = flx_wear_cut(turn, 4);
    g_autoptr(GBytes) bytes = flx_catweasel_write(flux);
    g_autofree char *name = g_strdup_printf("C_S0T%02d.%03u", track, read);
    assert_true(flx_input_add_file(input, name, bytes, source, NULL));
}

static void add_source(FlxInput *input, const Q1Plan *plan, int32_t tracks, uint32_t source)
{
    for (int32_t track = 1; track <= tracks; track++)
        add_read(input, plan, track, 0, source);
}

/* One folder. `reads` has a word for each track, with an a or a b for each of its reads. */
static FlxDisk *decode_mixture(const Q1Plan *a, const Q1Plan *b, const char *reads)
{
    FlxInput *input = flx_input_new("mixed");
    g_auto(GStrv) tracks = g_strsplit(reads, " ", -1);
    for (int32_t track = 0; tracks[track]; track++) {
        for (uint32_t read = 0; tracks[track][read]; read++) {
            if (tracks[track][read] != '-')
                add_read(input, tracks[track][read] == 'a' ? a : b, track + 1, read, 0);
        }
    }
    return trial_decode(input, NULL);
}

static void assert_no_trace(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const GPtrArray *readings = ((const FlxRecord *)records->pdata[j])->readings;
            for (guint k = 0; k < readings->len; k++)
                assert_true(g_ptr_array_find(
                    disk->captures, ((const FlxReading *)readings->pdata[k])->capture, NULL));
        }
    }
}

/* `lost` counts the written records that are not to be trusted. */
static void assert_sorted(const FlxDisk *disk, const Q1Plan *plan, guint left_out, uint32_t lost)
{
    Score score = {0};
    trial_score(plan, disk, &score);
    assert_int_equal(disk->left_out->len, left_out);
    assert_int_equal(score.wrong, 0);
    assert_int_equal(score.trusted + lost, score.written);
    assert_int_equal(find_finding(disk, "different-disk") != NULL, left_out > 0);
    assert_no_trace(disk);
}

static void the_majority_decides_and_then_the_first(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *reads;
        guint left_out;
    } cases[] = {
        {"aba aba aba aba aba aba", 6},
        {"baa baa baa baa baa baa", 6},
        {"ab ab ab ab ab ab", 6},
        {"baa aba aab baa aab aba", 6},
        {"a a ab a a a", 1},
        {"a a baa a a a", 1},
        {"aa aa ab aa aa aa", 1},
        {"baa baa baa baa baa ba", 6},
        {"aaa aaa aaa aaa aaa aaa", 0},
    };
    /* The other disk's records may have another size, which the track is then not decoded with. */
    static const uint32_t sizes[] = {SIZE, 79};
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    for (size_t size = 0; size < G_N_ELEMENTS(sizes); size++) {
        g_autoptr(Q1Plan) other = make_plan(2, sizes[size]);
        for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autoptr(FlxDisk) disk = decode_mixture(plan, other, cases[i].reads);
            assert_sorted(disk, plan, cases[i].left_out, 0);
        }
    }
}

static void another_disk_fills_no_gaps(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    g_autoptr(Q1Plan) other = make_plan(2, SIZE);
    g_autoptr(FlxDisk) disk = decode_mixture(plan, other, "ab ab -b ab ab ab");
    assert_sorted(disk, plan, TRACKS, q1_plan_track(plan, 3, 0)->count - 2);
    assert_contains(find_finding(disk, "different-disk")->message, "“C_S0T01.001”, “C_S0T02.001”");

    g_autoptr(FlxDisk) brief = decode_mixture(plan, other, "ab a -b a a a");
    assert_sorted(brief, plan, 2, q1_plan_track(plan, 3, 0)->count - 2);
}

static void a_near_copy_is_left_out_whole(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    g_autoptr(Q1Plan) near = make_near_copy(2, 3);
    q1_plan_track(plan, 5, 0)->records[7].state = Q1_RECORD_BAD_SUM;
    FlxInput *input = flx_input_new("near");
    add_source(input, plan, TRACKS, 0);
    add_source(input, near, TRACKS, 1);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    assert_sorted(disk, plan, TRACKS, 1);
}

static void so_is_its_image_but_not_the_disks_own(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    for (uint32_t changed = 0; changed <= 3; changed += 3) {
        g_autoptr(Q1Plan) near = make_near_copy(2, changed);
        g_autoptr(FlxDisk) imaged = decode_mixture(near, NULL, "a a a a a a");
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(GBytes) image = flx_disk_convert(imaged, "list", 0, account, NULL);
        FlxInput *input = flx_input_new("near");
        add_source(input, plan, TRACKS, 0);
        assert_true(flx_input_add_file(input, "copy.py", image, 1, NULL));
        g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
        assert_sorted(disk, plan, changed > 0, 0);
    }
}

static void a_few_tracks_do_not_outvote_a_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    g_autoptr(Q1Plan) other = make_plan(2, SIZE);
    FlxInput *input = flx_input_new("re-reads");
    add_source(input, plan, TRACKS, 0);
    add_source(input, other, 1, 1);
    add_source(input, other, 1, 2);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    assert_sorted(disk, plan, 2, 0);
}

static void misreadings_throw_out_no_read(void **state G_GNUC_UNUSED)
{
    /* Errors that cancel in the sum, in five records, and one record that is wrong outright. */
    g_autoptr(Q1Plan) plan = make_plan(1, SIZE);
    g_autoptr(Q1Plan) misread = make_near_copy(2, 6);
    for (uint32_t i = 0; i < 5; i++)
        q1_plan_track(misread, 2, 0)->records[i].payload[10]--;
    g_autoptr(FlxDisk) disk = decode_mixture(plan, misread, "ab ab ab ab ab ab");
    assert_sorted(disk, plan, 0, 6);

    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    const char *const damages[] = {"jitter 200 ns, 3 reads", "everything"};
    for (size_t i = 0; i < G_N_ELEMENTS(damages); i++) {
        g_autoptr(FlxDisk) worn = trial_capture(plan, trial_damage(damages[i]), NULL, rand);
        assert_int_equal(worn->left_out->len, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_majority_decides_and_then_the_first),
        cmocka_unit_test(another_disk_fills_no_gaps),
        cmocka_unit_test(a_near_copy_is_left_out_whole),
        cmocka_unit_test(so_is_its_image_but_not_the_disks_own),
        cmocka_unit_test(a_few_tracks_do_not_outvote_a_disk),
        cmocka_unit_test(misreadings_throw_out_no_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
