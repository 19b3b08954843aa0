/* The demo cartridge. Its files were written for Fluxlens. */
#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/signal/mdv-recording.h"

#include <math.h>
#include <string.h>

enum {
    DEMO_SECTORS = 104, /* half a real loop, so that it is quick to make */
    DEMO_SEED = 1984,
    DEMO_RATE_HZ = 4000000,
    SPLICE_SECTOR = 47, /* where the tape's ends are joined, which formatting marks as bad */
    DEMO_TIME = 794232000,
    SCREEN_LINES = 256,
    SCREEN_LINE_BYTES = 128, /* a green byte and a red byte for every eight pixels */
};

static const char BOOT[] = "100 REMark Fluxlens demo cartridge\n"
                           "110 MODE 4\n"
                           "120 LBYTES mdv1_rings_scr,131072\n"
                           "130 PAUSE 100\n"
                           "140 COPY mdv1_readme_txt TO scr\n";

static const char README[] =
    "This cartridge is a demo: Fluxlens made it, and no QL has seen it.\n"
    "\n"
    "Things to look for:\n"
    "- Track 2 is worn away in a sector of tides_dat, so that file is damaged.\n"
    "- No one loop reads all of rings_scr, but together they do.\n"
    "- A stretch of the tape is longer than it was.\n"
    "- letter_txt was deleted, and is still there among the remnants.\n"
    "- quit_exe is a job: export it with a QDOS header for an emulator.\n"
    "- The map marks the sector at the tape's splice as bad.\n"
    "\n"
    "The QL has characters of its own: \x60 \x7f \x80 \x84 \x87 \x9c \xbc \xbd\n";

static const char LETTER[] = "Dear reader,\n"
                             "\n"
                             "Deleting a file only frees its sectors in the map. Until they are\n"
                             "used again, every byte of it stays on the tape.\n";

/* A job that removes itself at once. */
static const uint8_t QUIT[] = {
    0x60, 0x0c, 0x00, 0x00, 0x00, 0x00,           /* bra.s start */
    0x4a, 0xfb, 0x00, 0x04, 'Q',  'u',  'i', 't', /* job flag and name */
    0x72, 0xff, 0x76, 0x00,                       /* start: this job, no error */
    0x70, 0x05, 0x4e, 0x41,                       /* MT.FRJOB; trap #1 */
};

static uint8_t add_text(MdvCartridge *cartridge, const char *name, const char *text)
{
    const MdvNewFile file = {name, text, strlen(text), .updated = DEMO_TIME};
    return mdv_cartridge_add_file(cartridge, &file);
}

static uint8_t add_screen(MdvCartridge *cartridge)
{
    const size_t size = (size_t)SCREEN_LINES * SCREEN_LINE_BYTES;
    g_autofree uint8_t *screen = g_malloc(size);
    for (size_t i = 0; i < size; i++) {
        const int x = (int)(i % SCREEN_LINE_BYTES / 2) * 6 - 192;
        const int y = (int)(i / SCREEN_LINE_BYTES) - SCREEN_LINES / 2;
        const unsigned colour = (unsigned)hypot(x, y) / 16;
        screen[i] = colour >> (i % 2) & 1 ? UINT8_MAX : 0;
    }
    return mdv_cartridge_add_file(cartridge,
                                  &(MdvNewFile){"rings_scr", screen, size, .updated = DEMO_TIME});
}

static uint8_t add_tides(MdvCartridge *cartridge)
{
    const double period_hours = 12.42;
    g_autoptr(GString) table = g_string_new("day,hour,height in cm\n");
    for (int hour = 0; hour < 28 * 24; hour++) {
        g_string_append_printf(table, "%d,%d,%d\n", hour / 24 + 1, hour % 24,
                               (int)(300 + 210 * sin(2 * G_PI * hour / period_hours)));
    }
    return add_text(cartridge, "tides_dat", table->str);
}

static double time_of(const MdvCartridge *cartridge, const MdvSector *sector, int32_t byte)
{
    return mdv_recorded_time((uint32_t)(sector - cartridge->sectors), byte);
}

static double length_of(int32_t bytes)
{
    return (double)bytes * MDV_CELLS_PER_BYTE * MDV_CELL_NS;
}

/* Dirt rides on the tape from loop to loop, a little further along in each. */
static void add_dirt(MdvRecording *played, double loop_ns, double start_ns, GRand *rand)
{
    for (int32_t loop = 0; loop < 4; loop++) {
        const double from_ns = start_ns + loop * (loop_ns + length_of(110));
        if (loop % 2)
            mdv_recording_add_noise(played, MDV_TRACK_1, from_ns, length_of(36), rand);
        else
            mdv_recording_drop(played, MDV_BOTH_TRACKS, from_ns, length_of(24));
    }
}

GBytes *mdv_demo_capture(void)
{
    g_autofree MdvCartridge *cartridge = mdv_cartridge_new("DEMO", DEMO_SECTORS);
    mdv_cartridge_retire(cartridge, SPLICE_SECTOR);
    add_text(cartridge, "boot", BOOT);
    add_text(cartridge, "readme_txt", README);
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"quit_exe", QUIT, sizeof QUIT,
                                                    QDOS_TYPE_EXECUTABLE, 256, DEMO_TIME});
    const uint8_t screen = add_screen(cartridge);
    const uint8_t tides = add_tides(cartridge);
    mdv_cartridge_delete_file(cartridge, add_text(cartridge, "letter_txt", LETTER));

    g_autoptr(GRand) rand = g_rand_new_with_seed(DEMO_SEED);
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
    const double splice_ns =
        time_of(cartridge, mdv_cartridge_sector(cartridge, SPLICE_SECTOR), 300);
    mdv_recording_drop(loop, MDV_TRACK_2,
                       time_of(cartridge, mdv_cartridge_block(cartridge, tides, 5), 200),
                       length_of(10));
    mdv_recording_drop(loop, MDV_BOTH_TRACKS, splice_ns, length_of(60));
    mdv_recording_stretch(loop, mdv_recorded_time(DEMO_SECTORS - 3, 100), length_of(1000), 0.06);

    const double start = 0.97;
    g_autoptr(MdvRecording) played = mdv_recording_play(loop, start, 3.06);
    for (uint8_t block = 10; block < 50; block += 20) {
        const double first_ns =
            time_of(cartridge, mdv_cartridge_block(cartridge, screen, block), 60);
        add_dirt(played, loop->length_ns, first_ns + (1 - start) * loop->length_ns, rand);
    }
    mdv_recording_wow(played, 0.008, 0.41e9);
    mdv_recording_jitter(played, MDV_TRACK_1, 220, 90, rand);
    mdv_recording_jitter(played, MDV_TRACK_2, 300, -60, rand);
    return mdv_write_sigrok(played, &(MdvAnalyser){DEMO_RATE_HZ, {0, 1}, false});
}
