/* Audits on the demo of every format, through the real pipeline. */
#include "support/support.h"

#include <fluxlens/audit.h>
#include <fluxlens/compare.h>

enum { EDITS_PER_DEMO = 6 };

static const FlxRecord *pick_written(const FlxDisk *disk, GRand *random)
{
    for (;;) {
        const FlxTrack *track = disk->tracks->pdata[g_rand_int(random) % disk->tracks->len];
        const GPtrArray *records = track->records;
        const FlxRecord *record =
            records->len ? records->pdata[g_rand_int(random) % records->len] : NULL;
        if (record && record->status == FLX_STATUS_GOOD && record->size)
            return record;
    }
}

static FlxAudit *with_flipped_bit(const FlxAudit *audit, const FlxRecord *record, GRand *random)
{
    uint8_t *bytes = g_memdup2(flx_record_payload(record), record->size);
    bytes[g_rand_int(random) % record->size] ^= 1;
    g_autoptr(GBytes) payload = g_bytes_new_take(bytes, record->size);
    return flx_audit_with(
        audit, &(FlxEdit){FLX_EDIT_RECORD, flx_place_of_record(record), .payload = payload});
}

static void assert_edited(const FlxDisk *disk, const FlxRecord *before)
{
    const FlxRecord *record = flx_disk_find_record(disk, flx_place_of_record(before));
    const FlxCheck *check = &record->best->checks[record->best->n_checks - 1];
    assert_int_equal(record->status, FLX_STATUS_BAD);
    assert_int_equal(record->best->n_checks, before->best->n_checks);
    assert_int_not_equal(check->computed, check->stored);
    assert_true(!record->file || record->file->status == FLX_FILE_DAMAGED);

    FlxCheck restored;
    assert_true(flx_edit_check_payload(disk, record, flx_record_payload(before), &restored));
    assert_int_equal(restored.computed, restored.stored);
}

static void edits_show_and_change_nothing_else(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        g_autoptr(FlxDisk) disk =
            flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        g_autoptr(FlxAudit) audit = flx_audit_new(disk);
        for (int n = 0; n < EDITS_PER_DEMO; n++) {
            g_autoptr(FlxAudit) before = g_steal_pointer(&audit);
            audit = with_flipped_bit(before, pick_written(disk, random), random);
        }

        g_autoptr(FlxDisk) edited = flx_disk_redecode(disk, &(FlxOptions){.audit = audit}, NULL);
        for (uint32_t n = 0; n < flx_audit_count(audit); n++)
            assert_edited(edited, flx_disk_find_record(disk, flx_audit_edit(audit, n)->place));
        g_autoptr(FlxComparison) comparison = flx_compare(disk, edited);
        assert_int_equal(comparison->record_counts[FLX_LIKENESS_DIFFERENT], 0);
        assert_int_equal(flx_disk_count_unsound(edited),
                         flx_disk_count_unsound(disk) + flx_audit_count(audit));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_show_and_change_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
