/* Hostile sources are refused within a cap on memory and time. */
#include "layout.h"
#include "packing.h"

#include "containers/samples.h"
#include "containers/scp.h"
#include "model/bounds.h"
#include "model/bytes.h"

#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CAP_MIB = 400, CAP_CPU_SECONDS = 60, CAP_WAITING_SECONDS = 240 };

/* A sanitizer reserves terabytes of addresses, so under one only the time is capped. */
static int set_caps(void **state G_GNUC_UNUSED)
{
    g_autofree char *usage = NULL;
    const bool is_small =
        g_file_get_contents("/proc/self/statm", &usage, NULL, NULL) &&
        g_ascii_strtoull(usage, NULL, 10) * (uint64_t)getpagesize() < CAP_MIB * FLX_MIB;
    if (!is_small)
        print_message("Memory is not capped in this build.\n");
    alarm(CAP_WAITING_SECONDS);
    return (is_small &&
            setrlimit(RLIMIT_AS, &(struct rlimit){CAP_MIB * FLX_MIB, CAP_MIB * FLX_MIB})) ||
           setrlimit(RLIMIT_CPU, &(struct rlimit){CAP_CPU_SECONDS, CAP_CPU_SECONDS});
}

/* The file takes no room: all but its start is a hole. */
static void write_sparse(const Scratch *scratch, const char *name, uint64_t size)
{
    lay_out(scratch, name);
    g_autofree char *path = g_build_filename(scratch, name, NULL);
    assert_int_equal(truncate(path, (off_t)size), 0);
}

static void huge_files_are_refused_unread(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    write_sparse(scratch, "d.scp", FLX_MAX_FILE_BYTES + 1);
    write_sparse(scratch, "film.mp4", FLX_MAX_FILE_BYTES - 1);
    assert_path_refused(scratch, "d.scp", FLX_ERROR_LIMIT, "1024 MiB in a file");
    assert_path_refused(scratch, "film.mp4", FLX_ERROR_FOREIGN, "not a capture");

    write_sparse(scratch, "d/t00.0.raw", FLX_MAX_FILE_BYTES - 1);
    assert_path_refused(scratch, "d", FLX_ERROR_LIMIT, "bytes in a read");
    lay_out(scratch, "d/t01.0.raw");
    g_autoptr(FlxInput) input = read_path(scratch, "d");
    assert_captures(input, "t01.0.raw");
    assert_findings(input, "unreadable-file");
}

static void a_huge_disk_is_refused_unread(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    for (uint32_t i = 0; i <= FLX_MAX_DISK_BYTES / FLX_MAX_CAPTURE_TRANSITIONS; i++) {
        g_autofree char *name = g_strdup_printf("C_S0T00.%03u", i);
        write_sparse(scratch, name, FLX_MAX_CAPTURE_TRANSITIONS);
    }
    assert_path_refused(scratch, NULL, FLX_ERROR_LIMIT, "2048 MiB for a disk");
}

static void endless_reads_are_refused(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = sample_flux(1, 1, 1);
    const FlxTrackFlux track = {0, 0, flux};
    g_autoptr(FlxInput) most =
        read_bytes("d", sample_fluxengine(&track, 1, 1, FLX_MAX_TRACK_READS));
    assert_int_equal(most->captures->len, FLX_MAX_TRACK_READS);
    assert_bytes_refused("d", sample_fluxengine(&track, 1, 1, FLX_MAX_TRACK_READS + 1),
                         FLX_ERROR_LIMIT, "1000 reads of one track");
    assert_bytes_refused("d", sample_fluxengine(&track, 1, 1, 1000000), FLX_ERROR_LIMIT,
                         "20000 reads of a disk");
}

/* Every slot is the same track, whose 255 revolutions are all the same words. */
static GBytes *echoing_scp(uint32_t words)
{
    enum {
        TRACK = SCP_TABLE + 4 * SCP_SLOTS,
        WORDS = SCP_TRACK_HEADER + UINT8_MAX * SCP_TURN_SIZE
    };
    GByteArray *image = g_bytes_unref_to_array(flx_scp_write(NULL, 0));
    image->data[SCP_REVOLUTIONS] = UINT8_MAX;
    for (size_t slot = 0; slot < SCP_SLOTS; slot++)
        flx_put_le32(image->data + SCP_TABLE + 4 * slot, TRACK);
    g_byte_array_append(image, (const uint8_t *)SCP_TRACK_SIGNATURE, SCP_TRACK_HEADER);
    for (size_t turn = 0; turn < UINT8_MAX; turn++) {
        uint8_t *entry = flx_bytes_grow(image, SCP_TURN_SIZE, 0);
        flx_put_le32(entry + SCP_TURN_WORDS, words);
        flx_put_le32(entry + SCP_TURN_OFFSET, WORDS);
    }
    flx_bytes_grow(image, 2 * (size_t)words, 1);
    return g_byte_array_free_to_bytes(image);
}

static void a_small_file_cannot_claim_endless_flux(void **state G_GNUC_UNUSED)
{
    assert_bytes_refused("d", echoing_scp(100), FLX_ERROR_LIMIT, "more flux than it can hold");
    assert_bytes_refused("d", echoing_scp(100000), FLX_ERROR_LIMIT, "16 million transitions");
}

static void endless_transitions_are_refused(void **state G_GNUC_UNUSED)
{
    const uint32_t words = FLX_MAX_DISK_TRANSITIONS / (SCP_SLOTS * UINT8_MAX) + 1;
    GByteArray *image = g_bytes_unref_to_array(echoing_scp(words));
    /* Large enough to hold them all, as far as its size can tell. */
    flx_bytes_grow(image, FLX_MAX_DISK_TRANSITIONS / FLX_MAX_TRANSITIONS_PER_BYTE, 0);
    assert_bytes_refused("d", g_byte_array_free_to_bytes(image), FLX_ERROR_LIMIT,
                         "transitions on a disk");
}

/* Gzip files may be joined, so a mebibyte need only be compressed once. */
static GBytes *gzip_of_zeros(GBytes *start, uint32_t mebibytes)
{
    g_autoptr(GBytes) zeros = g_bytes_new_take(g_malloc0(FLX_MIB), FLX_MIB);
    g_autoptr(GBytes) part = pack_raw(zeros);
    GByteArray *joined = g_bytes_unref_to_array(pack_raw(start));
    for (uint32_t i = 0; i < mebibytes; i++)
        g_byte_array_append(joined, g_bytes_get_data(part, NULL), (guint)g_bytes_get_size(part));
    return g_byte_array_free_to_bytes(joined);
}

static void archive_bombs_are_refused(void **state G_GNUC_UNUSED)
{
    enum { ZIP_SIZE = 22, ZIP_FLAGS = 6, ZIP_DIRECTORY_END = 22 };
    g_autoptr(GBytes) image = content_for("d.scp");
    assert_bytes_refused("d.scp.gz", gzip_of_zeros(image, 1000), FLX_ERROR_LIMIT,
                         "unpacks to more");

    GBytes *zip = patched(pack_layout("d.zip", "d.scp"), ZIP_SIZE, "\0\0\0\xf0", 4);
    zip = patched(zip, ZIP_FLAGS, "\0", 1);
    zip = cut(zip, g_bytes_get_size(zip) - ZIP_DIRECTORY_END);
    assert_bytes_refused("d.zip", zip, FLX_ERROR_LIMIT, "unpacks to more");

    g_autoptr(GBytes) inner = gzip_of_zeros(image, 1000);
    assert_bytes_refused("d.gz.gz", pack_raw(inner), FLX_ERROR_UNSUPPORTED, "within an archive");
}

static void an_archive_of_endless_files_is_refused(void **state G_GNUC_UNUSED)
{
    enum { TAR_HEADER = 512, AT_ONCE = 1000 };
    g_autoptr(GBytes) nothing = g_bytes_new(NULL, 0);
    g_autofree Member *members = g_new0(Member, AT_ONCE + 1);
    for (size_t i = 0; i < AT_ONCE; i++)
        members[i] = (Member){"t00.0.raw", nothing};
    g_autoptr(GBytes) headers = cut(pack("d.tar", members), (size_t)AT_ONCE * TAR_HEADER);
    g_autoptr(GBytes) part = pack_raw(headers);
    GByteArray *joined = g_byte_array_new();
    for (size_t i = 0; i <= FLX_MAX_ENTRIES / AT_ONCE; i++)
        g_byte_array_append(joined, g_bytes_get_data(part, NULL), (guint)g_bytes_get_size(part));
    assert_bytes_refused("d.tgz", g_byte_array_free_to_bytes(joined), FLX_ERROR_LIMIT,
                         "200000 files and folders");
}

static void deep_folders_are_refused(void **state G_GNUC_UNUSED)
{
    static const char deepest[] = "0/1/2/3/4/5/6/7/8/9/a/b/c/d/e/f/g/t00.0.raw";
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, deepest);
    assert_path_refused(scratch, NULL, FLX_ERROR_LIMIT, "16 levels of folders");
    assert_bytes_refused("d.tar", pack_layout("d.tar", deepest), FLX_ERROR_LIMIT, "16 levels");
    g_autoptr(FlxInput) input = read_path(scratch, "0");
    assert_int_equal(input->captures->len, 1);
}

static void links_that_loop_are_not_followed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "d/pass1/t00.0.raw, elsewhere/t00.0.raw");
    make_link(scratch, "d/self", ".");
    make_link(scratch, "d/knot", "knot");
    make_link(scratch, "d/latest", "pass1");
    make_link(scratch, "d/pass1/up", "../..");
    make_link(scratch, "d/pass2", "../elsewhere");
    make_link(scratch, "elsewhere/back", "../d");
    g_autoptr(FlxInput) input = read_path(scratch, "d");
    assert_captures(input, "pass1/t00.0.raw pass2/t00.0.raw");
    assert_path_refused(scratch, "d/knot", FLX_NONE, "Too many levels of symbolic links");
}

static void a_pipe_is_never_waited_for(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    for (const char *const *name = (const char *[]){"d.scp", "d.zip", "t00.0.raw", NULL}; *name;
         name++) {
        g_autofree char *path = g_build_filename(scratch, *name, NULL);
        assert_int_equal(mkfifo(path, 0600), 0);
        assert_path_refused(path, NULL, FLX_ERROR_FOREIGN, "a pipe");
        assert_path_refused(scratch, NULL, FLX_ERROR_FOREIGN, "a pipe");
        assert_int_equal(unlink(path), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_files_are_refused_unread),
        cmocka_unit_test(a_huge_disk_is_refused_unread),
        cmocka_unit_test(endless_reads_are_refused),
        cmocka_unit_test(a_small_file_cannot_claim_endless_flux),
        cmocka_unit_test(endless_transitions_are_refused),
        cmocka_unit_test(archive_bombs_are_refused),
        cmocka_unit_test(an_archive_of_endless_files_is_refused),
        cmocka_unit_test(deep_folders_are_refused),
        cmocka_unit_test(links_that_loop_are_not_followed),
        cmocka_unit_test(a_pipe_is_never_waited_for),
    };
    return cmocka_run_group_tests(tests, set_caps, NULL);
}
