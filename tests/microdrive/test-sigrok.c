/* The sigrok container: channels, rates, chunks and limits, and sigrok's own reading of our files.
 */
#include "microdrive/capture.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

static const char METADATA[] = "[device 1]\nsamplerate=4 MHz\nunitsize=1\n";

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} Member;

static GBytes *zip(const Member *members, size_t count)
{
    const size_t capacity = 1 << 20;
    size_t used = 0;
    void *buffer = g_malloc(capacity);
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_set_bytes_in_last_block(writer, 1);
    archive_write_open_memory(writer, buffer, capacity, &used);
    for (const Member *member = members; member < members + count; member++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, member->name);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)member->size);
        assert_int_equal(archive_write_header(writer, entry), ARCHIVE_OK);
        assert_int_equal(archive_write_data(writer, member->bytes, member->size), member->size);
        archive_entry_free(entry);
    }
    archive_write_free(writer);
    return g_bytes_new_take(buffer, used);
}

/* All the chunks of one of our files, which has them in order. */
static GByteArray *unzip_samples(GBytes *file)
{
    GByteArray *samples = g_byte_array_new();
    struct archive *reader = archive_read_new();
    struct archive_entry *entry = NULL;
    archive_read_support_format_zip(reader);
    archive_read_open_memory(reader, g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    while (archive_read_next_header(reader, &entry) == ARCHIVE_OK) {
        const guint start = samples->len;
        if (!g_str_has_prefix(archive_entry_pathname(entry), "logic"))
            continue;
        g_byte_array_set_size(samples, start + (guint)archive_entry_size(entry));
        archive_read_data(reader, samples->data + start, samples->len - start);
    }
    archive_read_free(reader);
    return samples;
}

static GBytes *write_capture(MdvAnalyser analyser)
{
    g_autofree MdvCartridge *cartridge = short_cartridge_new(1);
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
    g_autoptr(MdvRecording) played = mdv_recording_play(loop, 0.5, 1.2);
    return mdv_write_sigrok(played, &analyser);
}

static void assert_all_read(const FlxDisk *disk)
{
    g_autofree MdvCartridge *cartridge = short_cartridge_new(1);
    assert_non_null(disk);
    assert_int_equal(count_right(disk, cartridge), SHORT_SECTORS);
}

static void assert_refused(GBytes *file, const FlxOptions *options, FlxError code,
                           const char *words)
{
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes("capture.sr", file, options, &error));
    assert_true(g_error_matches(error, FLX_ERROR, (gint)code));
    assert_contains(error->message, words);
}

static void channels_and_rates_are_found(G_GNUC_UNUSED void **state)
{
    static const MdvAnalyser analysers[] = {{24000000, {0, 1}, false},
                                            {1000000, {1, 0}, false},
                                            {3333333, {11, 4}, false},
                                            {8000000, {2, 6}, true}};
    for (size_t i = 0; i < G_N_ELEMENTS(analysers); i++) {
        g_autoptr(GBytes) file = write_capture(analysers[i]);
        g_autoptr(FlxDisk) disk = open_bytes("no-extension", file);
        assert_all_read(disk);
        assert_float_equal(disk->cell_ns, MDV_CELL_NS, 20);
        assert_int_equal(count_findings(disk, "found-channels"), i > 0);
        assert_int_equal(count_findings(disk, "assumed-rate"), analysers[i].omits_rate);
    }
}

static void channels_and_rates_can_be_given(G_GNUC_UNUSED void **state)
{
    g_autoptr(GBytes) file = write_capture((MdvAnalyser){4000000, {5, 2}, true});
    const FlxOptions options = {.channels = "D2, 5", .sample_rate = "5 MHz"};
    g_autoptr(FlxDisk) disk = flx_disk_open_bytes("capture.sr", file, &options, NULL);
    assert_all_read(disk);
    assert_float_equal(disk->cell_ns, 0.8 * MDV_CELL_NS, 20);
    assert_refused(file, &(FlxOptions){.channels = "0,1"}, FLX_ERROR_EMPTY, "neither of those");
    assert_refused(file, &(FlxOptions){.channels = "2,9"}, FLX_ERROR_INVALID, "from 0 to 7");
    assert_refused(file, &(FlxOptions){.sample_rate = "fast"}, FLX_ERROR_INVALID, "24MHz");
    assert_refused(file, &(FlxOptions){.sample_rate = "20k"}, FLX_ERROR_UNSUPPORTED, "0.02 MHz");

    g_autoptr(FlxDisk) half =
        flx_disk_open_bytes("capture.sr", file, &(FlxOptions){.channels = "5,0"}, NULL);
    assert_contains(find_finding(half, "foreign-flux")->message, "Only one channel");
}

static void chunks_are_joined_by_number_past_a_busy_channel(G_GNUC_UNUSED void **state)
{
    g_autoptr(GBytes) file = write_capture(USUAL_ANALYSER);
    g_autoptr(GByteArray) samples = unzip_samples(file);
    for (guint i = 0; i < samples->len; i++)
        samples->data[i] |= (uint8_t)((i / 4 % 2) << 7 | (samples->data[i] & 1U) << 2);
    const size_t third = samples->len / 3;
    const Member members[] = {{"logic-1-3", samples->data + 2 * third, samples->len - 2 * third},
                              {"logic-1-1", samples->data, third},
                              {"metadata", METADATA, strlen(METADATA)},
                              {"logic-1-2", samples->data + third, third}};
    g_autoptr(GBytes) shuffled = zip(members, 4);
    g_autoptr(FlxDisk) disk = open_bytes("capture.sr", shuffled);
    assert_all_read(disk);

    g_autoptr(GBytes) gapped = zip(members, 3);
    g_autoptr(FlxDisk) partial = open_bytes("capture.sr", gapped);
    g_autofree MdvCartridge *cartridge = short_cartridge_new(1);
    assert_contains(find_finding(partial, "truncated-file")->message, "lacks some of its chunks");
    assert_in_range(count_right(partial, cartridge), 6, SHORT_SECTORS - 4);

    g_autoptr(GBytes) bare = zip(members, 2);
    assert_refused(bare, NULL, FLX_ERROR_CORRUPT, "metadata");
}

static void a_truncated_capture_gives_what_it_holds(G_GNUC_UNUSED void **state)
{
    g_autoptr(GBytes) file = write_capture((MdvAnalyser){24000000, {0, 1}, false});
    g_autoptr(GBytes) half = g_bytes_new_from_bytes(file, 0, g_bytes_get_size(file) * 2 / 3);
    g_autoptr(FlxDisk) disk = open_bytes("capture.sr", half);
    g_autofree MdvCartridge *cartridge = short_cartridge_new(1);
    assert_non_null(find_finding(disk, "truncated-file"));
    assert_in_range(count_right(disk, cartridge), 6, SHORT_SECTORS - 1);
}

static void a_bomb_is_refused(G_GNUC_UNUSED void **state)
{
    enum { CHUNKS = 40, CHUNK_SIZE = 8 << 20 };
    g_autofree void *zeros = g_malloc0(CHUNK_SIZE);
    char names[CHUNKS][16];
    Member members[1 + CHUNKS] = {{"metadata", METADATA, strlen(METADATA)}};
    for (int i = 0; i < CHUNKS; i++) {
        g_snprintf(names[i], sizeof names[i], "logic-1-%d", i + 1);
        members[1 + i] = (Member){names[i], zeros, CHUNK_SIZE};
    }
    g_autoptr(GBytes) bomb = zip(members, 1 + CHUNKS);
    assert_refused(bomb, NULL, FLX_ERROR_LIMIT, "unpacks to more than");
    g_autoptr(GBytes) quiet = zip(members, 2);
    assert_refused(quiet, NULL, FLX_ERROR_EMPTY, "no channel ever changes");
}

static void run_sigrok(const Scratch *scratch, const char *format, const char *output)
{
    const char *arguments[] = {"sigrok-cli", "-i", "ours.sr", "-O", format, "-o", output, NULL};
    int status = -1;
    assert_true(g_spawn_sync(scratch, (char **)arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                             NULL, NULL, &status, NULL));
    assert_int_equal(status, 0);
}

static void sigrok_reads_our_files_and_we_read_its(G_GNUC_UNUSED void **state)
{
    g_autofree char *program = g_find_program_in_path("sigrok-cli");
    if (!program) {
        print_message("sigrok-cli is not installed\n");
        skip();
    }
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GBytes) file = write_capture((MdvAnalyser){12000000, {0, 1}, false});
    g_autoptr(GByteArray) samples = unzip_samples(file);
    scratch_write(scratch, "ours.sr", g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    run_sigrok(scratch, "binary", "samples");
    run_sigrok(scratch, "srzip", "theirs.sr");

    g_autofree char *path = g_build_filename(scratch, "samples", NULL);
    g_autofree char *theirs = NULL;
    size_t size = 0;
    assert_true(g_file_get_contents(path, &theirs, &size, NULL));
    assert_int_equal(size, samples->len);
    assert_true(memcmp(theirs, samples->data, size) == 0);

    g_autofree char *rewritten = g_build_filename(scratch, "theirs.sr", NULL);
    g_autoptr(FlxDisk) disk = open_path(rewritten);
    assert_all_read(disk);
    assert_null(find_finding(disk, "assumed-rate"));
    assert_float_equal(disk->cell_ns, MDV_CELL_NS, 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(channels_and_rates_are_found),
        cmocka_unit_test(channels_and_rates_can_be_given),
        cmocka_unit_test(chunks_are_joined_by_number_past_a_busy_channel),
        cmocka_unit_test(a_truncated_capture_gives_what_it_holds),
        cmocka_unit_test(a_bomb_is_refused),
        cmocka_unit_test(sigrok_reads_our_files_and_we_read_its),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
