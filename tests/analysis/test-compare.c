#include "analysis/toy-disk.h"

#include <fluxlens/compare.h>

static void assert_described(const FlxPair *pair, FlxLikeness likeness, const char *words)
{
    g_autofree char *text = flx_pair_describe(pair);
    assert_int_equal(pair->likeness, likeness);
    assert_contains(text, words);
}

static void never_trusts_unsound_bytes(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *payloads[2];
        FlxStatus statuses[2];
        FlxLikeness likeness;
        const char *words;
    } cases[] = {
        {{"ABCDEFGH", "ABCDEFGH"},
         {FLX_STATUS_GOOD, FLX_STATUS_RECOVERED},
         FLX_LIKENESS_SAME,
         "same"},
        {{"ABCDEFGH", "ABxDEFGx"},
         {FLX_STATUS_GOOD, FLX_STATUS_GOOD},
         FLX_LIKENESS_DIFFERENT,
         "2 bytes differ, the first at offset 2"},
        {{"ABCDEFGH", "ABCDEFGH"},
         {FLX_STATUS_GOOD, FLX_STATUS_GUESSED},
         FLX_LIKENESS_UNCERTAIN,
         "guessed"},
        {{"ABCDEFGH", "ABxDEFGH"},
         {FLX_STATUS_BAD, FLX_STATUS_GOOD},
         FLX_LIKENESS_UNCERTAIN,
         "bad"},
        {{NULL, NULL}, {FLX_STATUS_MISSING, FLX_STATUS_MISSING}, FLX_LIKENESS_UNCERTAIN, "missing"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FlxDisk) first = toy_disk_new("a");
        g_autoptr(FlxDisk) second = toy_disk_new("b");
        FlxDisk *const disks[] = {first, second};
        for (size_t side = 0; side < 2; side++) {
            toy_add_record(disks[side], 1, 0, cases[i].payloads[side], cases[i].statuses[side]);
            toy_add_file(disks[side], "FILE", 1, 0, 1);
        }
        g_autoptr(FlxComparison) comparison = flx_compare(first, second);
        assert_described(comparison->records->pdata[0], cases[i].likeness, cases[i].words);
        assert_int_equal(comparison->file_counts[cases[i].likeness], 1);
    }
}

static void pairs_by_name_content_and_place(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) first = toy_disk_new("a");
    g_autoptr(FlxDisk) second = toy_disk_new("b");
    toy_add_record(first, 1, 0, "longer..", FLX_STATUS_GOOD);
    toy_add_record(first, 2, 0, "moved...", FLX_STATUS_GOOD);
    toy_add_record(first, 3, 0, "placed..", FLX_STATUS_GOOD);
    toy_add_record(first, 4, 0, "alone...", FLX_STATUS_GOOD);
    toy_add_record(first, 5, 0, "........", FLX_STATUS_BLANK);
    toy_add_file(first, "GROWN", 1, 0, 1);
    toy_add_file(first, "OLD", 2, 0, 1);
    toy_add_file(first, "NAMED", 3, 0, 1);
    toy_add_file(first, "GONE", 4, 0, 1);
    toy_add_record(second, 1, 0, "longer..", FLX_STATUS_GOOD);
    toy_add_record(second, 1, 1, "and more", FLX_STATUS_GOOD);
    toy_add_record(second, 3, 0, "Placed..", FLX_STATUS_GOOD);
    toy_add_record(second, 5, 0, "moved...", FLX_STATUS_GOOD);
    toy_add_file(second, "NEW", 5, 0, 1);
    toy_add_file(second, "GROWN", 1, 0, 2);
    toy_add_file(second, "T03", 3, 0, 1)->inferred = true;

    g_autoptr(FlxComparison) comparison = flx_compare(first, second);
    FlxPair *const *files = (FlxPair *const *)comparison->files->pdata;
    assert_described(files[0], FLX_LIKENESS_DIFFERENT, "8 bytes against 16");
    assert_string_equal(files[1]->files[1]->name, "NEW");
    assert_described(files[2], FLX_LIKENESS_DIFFERENT, "1 byte differs, at offset 0");
    assert_described(files[3], FLX_LIKENESS_ONLY_FIRST, "first");
    assert_described(comparison->records->pdata[5], FLX_LIKENESS_DIFFERENT, "blank on the first");
    g_autofree char *summary = flx_comparison_summary(comparison);
    assert_string_equal(summary,
                        "Files: 1 same, 2 different, 1 only on the first. Records: 1 same, "
                        "2 different, 2 only on the first, 1 only on the second.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(never_trusts_unsound_bytes),
        cmocka_unit_test(pairs_by_name_content_and_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
