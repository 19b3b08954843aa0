/* Bags that validate, can be resumed, and harm nothing. */
#include "export/folder.h"
#include "shelf/bag/csv.h"
#include "shelf/fixture.h"

#include <fluxlens/bag.h>
#include <glib/gstdio.h>

static Scratch *shelf_new(void)
{
    Scratch *scratch = scratch_new();
    g_autoptr(Q1Plan) alpha = PLAN("=1+2", "50%");
    g_autoptr(Q1Plan) beta = PLAN("LEDGER");
    set_state(beta, 1, 3, Q1_RECORD_BAD_SUM);
    shelve(scratch, "alpha", alpha);
    shelve(scratch, "beta", beta);
    scratch_write(scratch, "gamma.scp", "SCP", 3);
    let_files_age(scratch);
    return scratch;
}

static guint count_files(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    guint count = !folder;
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        count += count_files(child);
    }
    return count;
}

/* Gives how many files it lists, and adds their sizes to `total`. */
static guint check_manifest(const char *bag, const char *name, GChecksumType type, size_t *total)
{
    g_autofree char *text = read_text(bag, name);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, "  ", 2);
        g_autofree char *relative = g_uri_unescape_string(fields[1], NULL);
        g_autofree char *path = g_build_filename(bag, relative, NULL);
        g_autofree char *bytes = NULL;
        gsize size = 0;
        assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        g_autofree char *hash = g_compute_checksum_for_data(type, (const guchar *)bytes, size);
        assert_string_equal(hash, fields[0]);
        *total += size;
    }
    return g_strv_length(lines);
}

static void assert_valid(const char *bag)
{
    assert_folder(bag, "bag-info.txt|bagit.txt|data|manifest-sha256.txt|manifest-sha512.txt|"
                       "tagmanifest-sha256.txt|tagmanifest-sha512.txt");
    g_autofree char *data = g_build_filename(bag, "data", NULL);
    size_t size = 0;
    const guint count = check_manifest(bag, "manifest-sha512.txt", G_CHECKSUM_SHA512, &size);
    g_autofree char *oxum = g_strdup_printf("Payload-Oxum: %zu.%u\n", size, count);
    g_autofree char *info = read_text(bag, "bag-info.txt");
    assert_contains(info, oxum);
    assert_int_equal(count, count_files(data));
    assert_int_equal(check_manifest(bag, "manifest-sha256.txt", G_CHECKSUM_SHA256, &size), count);
    assert_int_equal(check_manifest(bag, "tagmanifest-sha256.txt", G_CHECKSUM_SHA256, &size), 4);
    assert_int_equal(check_manifest(bag, "tagmanifest-sha512.txt", G_CHECKSUM_SHA512, &size), 4);
}

static FlxBag *write_bag(const char *source, const char *folder, const FlxOptions *options,
                         GError **error)
{
    g_autoptr(FlxShelf) shelf = open_shelf(source);
    return flx_bag_write_shelf(shelf, folder, FLX_BAG_DEFAULT, options, error);
}

static void assert_refused(const char *source, const char *folder, const char *cause)
{
    g_autoptr(GError) error = NULL;
    assert_null(write_bag(source, folder, NULL, &error));
    assert_contains(error->message, cause);
}

static void a_shelf_makes_a_valid_bag(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) shelf = shelf_new();
    g_autoptr(Scratch) out = scratch_new();
    g_autoptr(FlxBag) bag = write_bag(shelf, out, NULL, NULL);
    assert_true(bag->n_disks == 2 && bag->n_damaged == 1 && bag->failures->len == 1);
    assert_valid(out);
    g_autofree char *beta = g_build_filename(out, "data", "beta", NULL);
    g_autofree char *account = read_text(beta, "files/LEDGER.account.txt");
    g_autofree char *inventory = read_text(out, "data/inventory.csv");
    g_autofree char *disks = read_text(out, "data/disks.csv");
    assert_folder(beta, "audit.fluxlens.json|files|image.BIN|image.BIN.account.txt|report.html|"
                        "report.json");
    assert_contains(account, "765");
    assert_contains(inventory, "\"alpha\",\"\",\"'=1+2\",");
    assert_contains(inventory, "\"data/beta/files/LEDGER.account.txt\"\r\n");
    assert_contains(disks, "\"gamma.scp\",,,,,\"not read\"");
    assert_refused(shelf, out, "finished bag");
    assert_valid(out);
}

static void cancel_after_two(double fraction, const char *activity G_GNUC_UNUSED, void *cancellable)
{
    if (fraction > 0.5)
        g_cancellable_cancel(cancellable);
}

static void an_interrupted_bag_is_resumed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) shelf = shelf_new();
    g_autoptr(Scratch) other = shelf_new();
    g_autoptr(Scratch) out = scratch_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const FlxOptions options = {.threads = 1,
                                .cancellable = cancellable,
                                .progress = cancel_after_two,
                                .progress_data = cancellable};
    assert_null(write_bag(shelf, out, &options, NULL));
    assert_folder(out, ".fluxlens-bag|data");
    assert_refused(other, out, "other disks");

    scratch_write(out, "data/alpha/notes.txt", "mine", 4);
    assert_refused(shelf, out, "notes.txt");
    g_autofree char *notes = g_build_filename(out, "data/alpha/notes.txt", NULL);
    assert_int_equal(g_unlink(notes), 0);

    scratch_write(out, "data/beta/files/LEDGER", "torn", 4);
    scratch_write(out, "data/beta/.fluxlens-1.incomplete", "", 0);
    g_autoptr(FlxBag) bag = write_bag(shelf, out, NULL, NULL);
    assert_int_equal(bag->n_resumed, 1);
    assert_valid(out);
}

static void nothing_is_written_among_captures_or_files(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) shelf = shelf_new();
    g_autoptr(Scratch) out = scratch_new();
    g_autofree char *inside = g_build_filename(shelf, "bag", NULL);
    scratch_write(out, "letter.txt", "Dear Sir", 8);
    assert_refused(shelf, inside, "capture");
    assert_refused(shelf, out, "not empty");
    assert_folder(shelf, "alpha|beta|gamma.scp");
    assert_folder(out, "letter.txt");
}

static void one_disk_goes_with_its_captures_and_number(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Scratch) out = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    q1_plan_wipe_track(plan, 0, 0);
    g_autofree char *path = write_disk(scratch, "lone", plan, NULL);
    g_autoptr(FlxDisk) plain = open_path(path);
    g_autoptr(FlxAudit) blank = flx_audit_new(plain);
    g_autoptr(FlxAudit) audit = flx_audit_with_accession(blank, "1984.12");
    g_autoptr(FlxDisk) disk = flx_disk_redecode(plain, &(FlxOptions){.audit = audit}, NULL);
    g_autoptr(FlxBag) bag = flx_bag_write_disk(disk, out, FLX_BAG_CAPTURES, NULL, NULL);
    assert_non_null(bag);
    assert_valid(out);
    g_autofree char *info = read_text(out, "bag-info.txt");
    g_autofree char *manifest = read_text(out, "manifest-sha256.txt");
    assert_contains(info, "External-Identifier: 1984.12\n");
    assert_contains(manifest, "data/lone/image.");

    g_autofree char *captures = g_build_filename(out, "data/lone/captures", NULL);
    g_autofree char *audit_path = g_build_filename(out, "data/lone/audit.fluxlens.json", NULL);
    g_autoptr(FlxDisk) again = open_path(captures);
    g_autoptr(FlxAudit) bagged = flx_audit_load(audit_path, NULL);
    assert_true(flx_audit_check(bagged, again, NULL));
}

static void text_stays_text(void **state G_GNUC_UNUSED)
{
    static const char *const cells[][2] = {
        {"SORT", "SORT"},  {"=A1", "'=A1"},     {"+1", "'+1"},        {"-X", "'-X"},
        {"@SUM", "'@SUM"}, {" =A1", "' =A1"},   {"007", "'007"},      {"1/2", "'1/2"},
        {"TRUE", "'TRUE"}, {"SEPT2", "'SEPT2"}, {"MARKET", "MARKET"}, {"A\",B", "A\"\",B"},
        {"\t=1", "'␉=1"},  {"ÅR", "ÅR"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        g_autoptr(GString) row = g_string_new(NULL);
        g_autofree char *expected = g_strdup_printf("\"%s\",", cells[i][1]);
        flx_csv_text(row, cells[i][0]);
        assert_string_equal(row->str, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shelf_makes_a_valid_bag),
        cmocka_unit_test(an_interrupted_bag_is_resumed),
        cmocka_unit_test(nothing_is_written_among_captures_or_files),
        cmocka_unit_test(one_disk_goes_with_its_captures_and_number),
        cmocka_unit_test(text_stays_text),
    };
    return cmocka_run_group_tests(tests, use_private_cache, remove_private_cache);
}
