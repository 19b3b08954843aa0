/* Processor time and peak memory of `fluxlens-cli verify` on a worn capture of a billion samples,
 * against `unzip -t`.
 *
 *     bench-capture CLI
 *     bench-capture --write FILE    only makes the capture */
#include "microdrive/capture.h"

#include <sys/resource.h>
#include <sys/wait.h>

enum { SECTORS = 227, RATE_HZ = 24000000, DROPOUTS = 100, ROUNDS = 3 };

static bool write_capture(const char *path)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autofree MdvCartridge *cartridge = mdv_cartridge_new("BENCH", SECTORS);
    add_random(cartridge, "full", (size_t)(SECTORS - 4) * MDV_DATA_SIZE, 1);
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
    g_autoptr(MdvRecording) played =
        mdv_recording_play(loop, 0.3, 1e18 / RATE_HZ / loop->length_ns);
    for (int i = 0; i < DROPOUTS; i++) {
        const double from_ns = g_rand_double_range(rand, 0, played->length_ns);
        mdv_recording_drop(played, (MdvTracks)(1 + i % 3), from_ns, 20 * BYTE_NS);
    }
    mdv_recording_wow(played, 0.02, 3e8);
    mdv_recording_jitter(played, MDV_BOTH_TRACKS, 250, 100, rand);
    g_autoptr(GBytes) file = mdv_write_sigrok(played, &(MdvAnalyser){RATE_HZ, {0, 1}, false});
    return g_file_set_contents(path, g_bytes_get_data(file, NULL), (gssize)g_bytes_get_size(file),
                               NULL);
}

static void run(const char *label, const char *program, const char *command, const char *path)
{
    const char *arguments[] = {program, command, path, NULL};
    const GSpawnFlags flags =
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL;
    GPid child = 0;
    int status = 0;
    struct rusage usage;
    if (!g_spawn_async(NULL, (char **)arguments, NULL, flags, NULL, NULL, &child, NULL) ||
        wait4(child, &status, 0, &usage) != child || status) {
        g_print("%-8s failed\n", label);
        return;
    }
    const double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    g_print("%-8s %5.2f s %4.0f MB\n", label, seconds, (double)usage.ru_maxrss * 1024 / 1e6);
}

int main(int argc, char **argv)
{
    if (argc == 3)
        return !write_capture(argv[2]);
    if (argc != 2)
        return EXIT_FAILURE;

    /* Made by a process of its own, since a child starts with its parent's peak of memory. */
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = g_build_filename(scratch, "capture.sr", NULL);
    run("writing", argv[0], "--write", path);
    for (int round = 0; round < ROUNDS; round++) {
        run("unzip -t", "unzip", "-t", path);
        run("verify", argv[1], "verify", path);
    }
    return EXIT_SUCCESS;
}
