/* Inflicted damage is named, placed and put down to the right party; nothing else is. */
#include "support/support.h"

#include "diagnosis/aged.h"
#include "diagnosis/site.h"

#include <fluxlens/advice.h>
#include <fluxlens/json.h>

static void assert_findings_are_shared_out(const FlxDisk *disk, const GPtrArray *diagnoses)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    guint unsound = 0;
    for (guint i = 0; i < diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        for (guint j = 0; j < diagnosis->findings->len; j++)
            assert_true(g_hash_table_add(seen, diagnosis->findings->pdata[j]));
        for (guint j = 0; j < diagnosis->records->len; j++)
            unsound += !flx_status_is_sound(((FlxRecord *)diagnosis->records->pdata[j])->status);
        assert_true(!i ||
                    diagnosis->severity <= ((FlxDiagnosis *)diagnoses->pdata[i - 1])->severity);
        assert_true(diagnosis->severity < FLX_SEVERITY_ERROR || flx_disk_has_damage(disk));
    }
    assert_int_equal(g_hash_table_size(seen), disk->findings->len);
    assert_int_equal(unsound, flx_disk_count_unsound(disk));
}

static GPtrArray *diagnose(const FlxDisk *disk)
{
    GPtrArray *diagnoses = flx_diagnose(disk);
    assert_findings_are_shared_out(disk, diagnoses);
    return diagnoses;
}

static const FlxDiagnosis *with_cause(const GPtrArray *diagnoses, FlxCause cause)
{
    for (guint i = 0; i < diagnoses->len; i++) {
        if (((const FlxDiagnosis *)diagnoses->pdata[i])->cause == cause)
            return diagnoses->pdata[i];
    }
    fail_msg("No diagnosis is %s", flx_cause_name(cause));
    return NULL;
}

static void each_fault_is_named(void **state G_GNUC_UNUSED)
{
    for (uint32_t bit = 0; bit < FLX_FAULT_COUNT; bit++) {
        const FlxFault fault = 1U << bit;
        const double severity = fault == FLX_FAULT_MAGNETISED_HEAD                  ? 0.3
                                : fault & (FLX_FAULT_WEAK_HEAD | FLX_FAULT_SCRATCH) ? 0.5
                                                                                    : 1;
        const AgedRecipe recipe = {AGED_IBM, {fault, severity, 12}, .tracks = 5, .reads = 1};
        g_autoptr(FlxDisk) disk = aged_disk(&recipe, NULL);
        g_autoptr(GPtrArray) diagnoses = diagnose(disk);
        const FlxDiagnosis *leading = aged_leading(diagnoses);
        if (!leading || aged_judge_cause(fault, leading) != AGED_RIGHT ||
            aged_judge_origin(fault, leading) == AGED_WRONG)
            fail_msg("%s is taken for %s", flx_fault_name(fault),
                     leading ? leading->title : "nothing");
    }
}

static void a_sound_disk_has_no_diagnosis_of_its_signal(void **state G_GNUC_UNUSED)
{
    for (AgedMedium medium = 0; medium < AGED_MEDIA; medium++) {
        g_autoptr(FlxDisk) disk = aged_disk(&(AgedRecipe){medium, .tracks = 3, .reads = 1}, NULL);
        g_autoptr(GPtrArray) diagnoses = diagnose(disk);
        assert_null(aged_leading(diagnoses));
    }
}

static void a_scratch_is_one_diagnosis_where_it_was_made(void **state G_GNUC_UNUSED)
{
    const AgedRecipe recipe = {AGED_Q1_LONG, {FLX_FAULT_SCRATCH, 0.7, 5}, 9, 1, 2, 7};
    g_autoptr(GArray) inflicted = g_array_new(FALSE, FALSE, sizeof(FlxInflicted));
    g_autoptr(FlxDisk) disk = aged_disk(&recipe, inflicted);
    g_autoptr(GPtrArray) diagnoses = diagnose(disk);
    const FlxDiagnosis *scratch = with_cause(diagnoses, FLX_CAUSE_SCRATCH);
    g_autofree char *heading = flx_diagnosis_heading(scratch);
    assert_string_equal(heading, "Scratch · Tracks 2–7");
    assert_contains(scratch->evidence, "The fault is the disk’s.");
    assert_true(scratch->findings->len >= 6);

    const FlxInflicted *made = &g_array_index(inflicted, FlxInflicted, 0);
    const FlxSite truth = {NULL, made->position, made->sweep};
    const FlxSite *site = &g_array_index(scratch->sites, FlxSite, 0);
    assert_true(flx_site_gap(&truth, site) < 0);
    assert_true(site->sweep < 2 * truth.sweep);
}

static void a_second_read_confirms_a_splice_and_ends_the_reading(void **state G_GNUC_UNUSED)
{
    for (uint32_t reads = 1; reads <= 2; reads++) {
        const AgedRecipe recipe = {AGED_IBM, {FLX_FAULT_SPLICE, 1, 5}, .tracks = 3, .reads = reads};
        g_autoptr(FlxDisk) disk = aged_disk(&recipe, NULL);
        g_autoptr(GPtrArray) diagnoses = diagnose(disk);
        assert_int_equal(with_cause(diagnoses, FLX_CAUSE_SPLICE)->remedy,
                         reads == 1 ? FLX_REMEDY_READ : FLX_REMEDY_REPAIR);
        g_autoptr(GPtrArray) advice = flx_advise_on(disk, diagnoses);
        const FlxAdvice *last = advice->pdata[advice->len - 1];
        assert_int_equal(last->kind == FLX_ADVICE_EXHAUSTED, reads == 2);
    }
}

static void the_demos_mould_is_one_patch_with_its_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("q1", NULL, NULL);
    g_autoptr(GPtrArray) diagnoses = diagnose(disk);
    const FlxDiagnosis *patch = diagnoses->pdata[0];
    assert_int_equal(patch->cause, FLX_CAUSE_PATCH);
    assert_int_equal(patch->remedy, FLX_REMEDY_CLEAN);
    assert_true(patch->tracks->len >= 9);
    assert_int_equal(patch->files->len, 1);
    assert_ptr_equal(patch->files->pdata[0], file_named(disk, "ORDERS"));
    assert_true(diagnoses->len <= 8);
    assert_contains(with_cause(diagnoses, FLX_CAUSE_PINHOLES)->evidence, "from byte 1");

    g_autoptr(JsonObject) object = flx_json_diagnosis(patch);
    g_autofree char *text = flx_json_format(object, false);
    assert_contains(text, "\"cause\":\"patch\",\"origin\":\"disk\",\"remedy\":\"clean\"");
    assert_contains(text, "\"files\":[\"ORDERS\"]");
}

static void every_medium_is_served(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        g_autoptr(FlxDisk) disk =
            flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        g_autoptr(GPtrArray) diagnoses = diagnose(disk);
        if (disk->medium->shape != FLX_SHAPE_SPIRAL)
            continue;
        const FlxDiagnosis *leading = aged_leading(diagnoses);
        const FlxSite whole = flx_site_of_record(leading->records->pdata[0]);
        const FlxSite *site = &g_array_index(leading->sites, FlxSite, 0);
        assert_true(flx_site_holds(&whole, site->position));
        assert_true(site->sweep < whole.sweep / 4);
    }
}

static void a_partial_capture_is_one_diagnosis(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/fluxsampleFiles");
    g_autoptr(GPtrArray) diagnoses = diagnose(disk);
    assert_int_equal(diagnoses->len, 1);
    const FlxDiagnosis *lack = with_cause(diagnoses, FLX_CAUSE_UNCAPTURED);
    assert_string_equal(lack->where, "Tracks 19–27");
    assert_int_equal(lack->files->len, 6);
}

static void real_disks_get_no_fault_of_the_drive(void **state G_GNUC_UNUSED)
{
    static const char *const paths[] = {"q1/Other", "q1/DEMO", "q1/museum",
                                        "containers/ibm360/streams"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(FlxDisk) disk = open_corpus(paths[i]);
        g_autoptr(GPtrArray) diagnoses = diagnose(disk);
        for (guint j = 0; j < diagnoses->len; j++) {
            const FlxDiagnosis *diagnosis = diagnoses->pdata[j];
            if (diagnosis->origin == FLX_ORIGIN_CAPTURE && diagnosis->cause != FLX_CAUSE_UNCAPTURED)
                fail_msg("%s: %s", paths[i], diagnosis->title);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_named),
        cmocka_unit_test(a_sound_disk_has_no_diagnosis_of_its_signal),
        cmocka_unit_test(a_scratch_is_one_diagnosis_where_it_was_made),
        cmocka_unit_test(a_second_read_confirms_a_splice_and_ends_the_reading),
        cmocka_unit_test(the_demos_mould_is_one_patch_with_its_file),
        cmocka_unit_test(every_medium_is_served),
        cmocka_unit_test(a_partial_capture_is_one_diagnosis),
        cmocka_unit_test(real_disks_get_no_fault_of_the_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
