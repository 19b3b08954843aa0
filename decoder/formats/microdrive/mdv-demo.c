/* The demo cartridge. Its files were written for Fluxlens. */
#include "formats/microdrive/mdv-encoder.h"

#include <math.h>
#include <string.h>

enum {
    DEMO_SECTORS = 218,
    SPLICE_SECTOR = 97, /* where the tape's ends are joined, which formatting marks as bad */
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
    "- A sector of tides_dat fails its sum, so that file is damaged.\n"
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

static void add_screen(MdvCartridge *cartridge)
{
    const size_t size = (size_t)SCREEN_LINES * SCREEN_LINE_BYTES;
    g_autofree uint8_t *screen = g_malloc(size);
    for (size_t i = 0; i < size; i++) {
        const int x = (int)(i % SCREEN_LINE_BYTES / 2) * 6 - 192;
        const int y = (int)(i / SCREEN_LINE_BYTES) - SCREEN_LINES / 2;
        const unsigned colour = (unsigned)hypot(x, y) / 16;
        screen[i] = colour >> (i % 2) & 1 ? UINT8_MAX : 0;
    }
    mdv_cartridge_add_file(cartridge,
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

MdvCartridge *mdv_demo_cartridge(void)
{
    MdvCartridge *cartridge = mdv_cartridge_new("DEMO", DEMO_SECTORS);
    mdv_cartridge_retire(cartridge, SPLICE_SECTOR);
    add_text(cartridge, "boot", BOOT);
    add_text(cartridge, "readme_txt", README);
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"quit_exe", QUIT, sizeof QUIT,
                                                    QDOS_TYPE_EXECUTABLE, 256, DEMO_TIME});
    add_screen(cartridge);
    const uint8_t tides = add_tides(cartridge);
    mdv_cartridge_delete_file(cartridge, add_text(cartridge, "letter_txt", LETTER));

    memset(mdv_cartridge_block(cartridge, tides, 5)->data + 200, 0, 9);
    memset(mdv_cartridge_sector(cartridge, SPLICE_SECTOR)->data + 300, 0, 60);
    return cartridge;
}
