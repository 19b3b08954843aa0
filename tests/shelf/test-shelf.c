/* Listing and searching a shelf, and a cache that never gives a wrong answer. */
#include "export/folder.h"
#include "shelf/cache.h"
#include "shelf/fixture.h"
#include "shelf/snapshot.h"
#include "source/packing.h"

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <utime.h>

/* "alpha" is sound, "beta" has a bad record, and "gamma.scp" is no capture. */
static Scratch *shelf_new(void)
{
    Scratch *scratch = scratch_new();
    g_autoptr(Q1Plan) alpha = PLAN("PAYROLL", "LEDGER");
    g_autoptr(Q1Plan) beta = PLAN("LEDGER");
    memcpy(planned_bytes(alpha, 1, 2) + 10, "Overtime paid", 13);
    set_state(beta, 1, 3, Q1_RECORD_BAD_SUM);
    shelve(scratch, "alpha", alpha);
    shelve(scratch, "beta", beta);
    scratch_write(scratch, "gamma.scp", "SCP", 3);
    let_files_age(scratch);
    return scratch;
}

static GPtrArray *read_shelf(const char *path)
{
    g_autoptr(FlxShelf) shelf = open_shelf(path);
    return flx_shelf_read(shelf, NULL, NULL, NULL, NULL);
}

static const FlxShelfEntry *entry_at(const GPtrArray *entries, guint index)
{
    assert_in_range(index, 0, entries->len - 1);
    return entries->pdata[index];
}

static uint64_t count_hits(const char *path, const char *query)
{
    g_autoptr(FlxShelf) shelf = open_shelf(path);
    g_autoptr(FlxShelfSearch) search =
        flx_shelf_search(shelf, query, FLX_SEARCH_TEXT, 0, NULL, NULL);
    return search->total;
}

/* Gives how many entries came from the cache. */
static guint assert_right_answers(const char *path)
{
    g_autoptr(GPtrArray) entries = read_shelf(path);
    assert_int_equal(entries->len, 3);
    assert_int_equal(entry_at(entries, 0)->n_files, 2);
    assert_null(entry_at(entries, 0)->damage);
    assert_contains(entry_at(entries, 1)->damage, "1 bad record");
    assert_contains(entry_at(entries, 2)->error, "gamma.scp");
    assert_int_equal(count_hits(path, "Overtime"), 1);
    return (guint)entry_at(entries, 0)->cached + entry_at(entries, 1)->cached;
}

static void a_second_reading_comes_from_the_cache(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autoptr(GPtrArray) first = read_shelf(scratch);
    g_autoptr(GPtrArray) second = read_shelf(scratch);
    for (guint i = 0; i < first->len; i++) {
        assert_false(entry_at(first, i)->cached);
        assert_true(entry_at(second, i)->cached);
        assert_true(flx_shelf_entry_equal(first->pdata[i], second->pdata[i]));
    }
    const FlxShelfEntry *beta = entry_at(second, 1);
    assert_string_equal(beta->name, "beta");
    assert_non_null(memchr(beta->map + beta->map_columns, FLX_STATUS_BAD, beta->map_columns));
    assert_null(memchr(beta->map, FLX_STATUS_BAD, beta->map_columns));
    assert_int_equal(assert_right_answers(scratch), 2);
    assert_folder(scratch, "alpha|beta|gamma.scp");
}

static void a_loaded_disk_is_the_decoded_one(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        g_autoptr(FlxDisk) disk =
            flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        g_autoptr(GVariant) packed = flx_snapshot_pack(disk);
        g_autoptr(FlxDisk) loaded = flx_snapshot_unpack(packed, "demo");
        assert_memory_equal(loaded->record_counts, disk->record_counts, sizeof disk->record_counts);
        assert_int_equal(loaded->files->len, disk->files->len);
        assert_int_equal(loaded->remnants->len, disk->remnants->len);
        for (guint j = 0; j < disk->files->len; j++) {
            const FlxFile *file = disk->files->pdata[j];
            const FlxFile *copy = loaded->files->pdata[j];
            assert_string_equal(copy->name, file->name);
            assert_int_equal(copy->status, file->status);
            assert_true(g_bytes_equal(copy->data, file->data));
        }
        g_autoptr(FlxSearch) here = flx_search(disk, "E", FLX_SEARCH_IGNORE_CASE, 1, NULL);
        g_autoptr(FlxSearch) there = flx_search(loaded, "E", FLX_SEARCH_IGNORE_CASE, 1, NULL);
        assert_true(here->total > 0 && here->total == there->total);
    }
}

static void a_change_shows_though_sizes_and_dates_stay(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autofree char *track = g_build_filename(scratch, "alpha", "C_S0T01.000", NULL);
    const struct utimbuf long_ago = {1000, 1000};
    assert_int_equal(utime(track, &long_ago), 0);
    let_files_age(scratch);
    assert_right_answers(scratch);

    g_autofree char *bytes = NULL;
    gsize size = 0;
    assert_true(g_file_get_contents(track, &bytes, &size, NULL));
    FILE *file = fopen(track, "r+b");
    assert_non_null(file);
    assert_int_equal(fwrite(memset(bytes, 32, size), 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(utime(track, &long_ago), 0);
    assert_int_equal(count_hits(scratch, "Overtime"), 0);
    let_files_age(scratch);
    g_autoptr(GPtrArray) entries = read_shelf(scratch);
    assert_non_null(entry_at(entries, 0)->damage);
    assert_true(entry_at(entries, 1)->cached);
}

static void new_disks_and_audits_show(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    assert_right_answers(scratch);
    g_autoptr(Q1Plan) plan = PLAN("STOCK");
    shelve(scratch, "delta", plan);
    g_autofree char *path = g_build_filename(scratch, "alpha", NULL);
    g_autofree char *audit_path = flx_audit_default_path(path);
    g_autoptr(FlxDisk) disk = open_path(path);
    g_autoptr(FlxAudit) blank = flx_audit_new(disk);
    g_autoptr(FlxAudit) audit = flx_audit_with_accession(blank, "1984.12");
    assert_true(flx_audit_save(audit, disk, audit_path, NULL));
    scratch_write(scratch, "beta.fluxlens.json", "{", 1);

    g_autoptr(GPtrArray) entries = read_shelf(scratch);
    assert_string_equal(entry_at(entries, 0)->accession, "1984.12");
    assert_contains(entry_at(entries, 1)->warning, "not applied");
    assert_string_equal(entry_at(entries, 2)->name, "delta");
}

static void a_corrupt_cache_is_replaced(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autofree char *path = flx_shelf_cache_path();
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    for (int round = 0; round < 8; round++) {
        assert_right_answers(scratch);
        g_autofree char *bytes = NULL;
        gsize size = 0;
        assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        for (int i = 0; i < 1 << 2 * round; i++)
            bytes[g_rand_int_range(rand, 0, (gint32)size)] ^= 0x10;
        assert_true(g_file_set_contents(path, bytes, (gssize)(round == 3 ? size / 2 : size), NULL));
    }
    assert_true(g_file_set_contents(path, "These are not the pages of a database.", -1, NULL));
    assert_int_equal(assert_right_answers(scratch), 0);
    assert_int_equal(assert_right_answers(scratch), 2);
}

static void a_locked_cache_is_done_without(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autofree char *path = flx_shelf_cache_path();
    assert_right_answers(scratch);
    sqlite3 *other = NULL;
    assert_int_equal(sqlite3_open(path, &other), SQLITE_OK);
    assert_int_equal(
        sqlite3_exec(other, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE", NULL, NULL, NULL),
        SQLITE_OK);
    assert_int_equal(assert_right_answers(scratch), 0);
    sqlite3_close(other);
    assert_int_equal(assert_right_answers(scratch), 2);
}

static void *search_once(void *path)
{
    return GSIZE_TO_POINTER(count_hits(path, "LEDGER"));
}

static void several_may_share_the_cache(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    GThread *threads[4];
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("reader", search_once, scratch);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        assert_int_equal(GPOINTER_TO_SIZE(g_thread_join(threads[i])), 4);
    assert_right_answers(scratch);
}

static void another_decoder_finds_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = g_build_filename(scratch, "cache", NULL);
    g_autoptr(FlxCache) old = flx_cache_open(path, "old");
    g_autoptr(FlxCache) new = flx_cache_open(path, "new");
    const FlxCacheKey key = {FLX_CACHE_ENTRY, "disk", "stamp"};
    g_autoptr(GVariant) value = g_variant_ref_sink(g_variant_new_string("verdict"));
    flx_cache_put(old, key, value);
    g_autoptr(GVariant) kept = flx_cache_get(old, key, "s");
    assert_true(g_variant_equal(kept, value));
    assert_null(flx_cache_get(new, key, "s"));
    assert_null(flx_cache_get(old, (FlxCacheKey){FLX_CACHE_ENTRY, "disk", "later"}, "s"));
}

static void cancel(const FlxShelfEntry *entry G_GNUC_UNUSED, void *cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void what_was_read_before_a_cancel_is_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autoptr(FlxShelf) shelf = open_shelf(scratch);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const FlxOptions options = {.threads = 1, .cancellable = cancellable};
    assert_null(flx_shelf_read(shelf, &options, cancel, cancellable, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    assert_int_equal(assert_right_answers(scratch), 1);
}

static void names_come_before_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = shelf_new();
    g_autoptr(FlxShelf) shelf = open_shelf(scratch);
    g_autoptr(FlxShelfSearch) search =
        flx_shelf_search(shelf, "ledger", FLX_SEARCH_IGNORE_CASE, 3, NULL, NULL);
    FlxShelfHit *const *hits = (FlxShelfHit *const *)search->hits->pdata;
    assert_true(search->total == 4 && search->hits->len == 3 && search->n_disks == 2);
    assert_true(hits[0]->in_name && hits[0]->sound && hits[0]->disk == 0);
    assert_true(hits[1]->in_name && !hits[1]->sound && hits[1]->disk == 1);
    assert_string_equal(hits[2]->role, "INDEX");
    assert_int_equal(search->failures->len, 1);

    g_autoptr(FlxShelfSearch) bytes =
        flx_shelf_search(shelf, "4F 76 ?? 72 74", FLX_SEARCH_HEX, 0, NULL, NULL);
    assert_int_equal(((FlxShelfHit *)bytes->hits->pdata[0])->offset, 2 * RECORD_SIZE + 10);
    assert_null(flx_shelf_search(shelf, "4G", FLX_SEARCH_HEX, 0, NULL, NULL));
    assert_null(flx_shelf_search(shelf, "猫", FLX_SEARCH_TEXT, 0, NULL, NULL));
}

static void an_archive_is_a_shelf(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("STOCK");
    g_autoptr(FlxDisk) disk = open_plan(plan);
    GBytes *image = ((const FlxSourceFile *)disk->source_files->pdata[0])->bytes;
    g_autoptr(GBytes) zip =
        pack("all.zip", (Member[]){{"one.scp", image}, {"two.scp", image}, {0}});
    scratch_write(scratch, "all.zip", g_bytes_get_data(zip, NULL), g_bytes_get_size(zip));
    let_files_age(scratch);
    g_autofree char *path = g_build_filename(scratch, "all.zip", NULL);
    assert_int_equal(count_hits(path, "STOCK"), 4);
    g_autoptr(GPtrArray) entries = read_shelf(path);
    assert_true(entry_at(entries, 1)->cached);
    assert_string_equal(entry_at(entries, 1)->name, "two.scp");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_second_reading_comes_from_the_cache),
        cmocka_unit_test(a_loaded_disk_is_the_decoded_one),
        cmocka_unit_test(a_change_shows_though_sizes_and_dates_stay),
        cmocka_unit_test(new_disks_and_audits_show),
        cmocka_unit_test(a_corrupt_cache_is_replaced),
        cmocka_unit_test(a_locked_cache_is_done_without),
        cmocka_unit_test(several_may_share_the_cache),
        cmocka_unit_test(another_decoder_finds_nothing),
        cmocka_unit_test(what_was_read_before_a_cancel_is_kept),
        cmocka_unit_test(names_come_before_bytes),
        cmocka_unit_test(an_archive_is_a_shelf),
    };
    return cmocka_run_group_tests(tests, use_private_cache, remove_private_cache);
}
