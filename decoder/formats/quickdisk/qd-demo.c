/* Two reads of a worn Quick Disk. Dust spoils its longest block in both, in different places, and a
 * scratch goes through one part of a data file. */
#include "containers/write.h"
#include "formats/catalog.h"
#include "formats/quickdisk/qd-encode.h"
#include "formats/quickdisk/quickdisk.h"
#include "formats/sharp/mz-demo.h"
#include "model/bytes.h"
#include "signal/wear.h"

enum { SEED = 1984, READS = 2, SPIRAL_SIZE = 66000, JITTER_NS = 260, PEAK_SHIFT_NS = 200 };

static const char about[] = "A demo Quick Disk\n"
                            "Fluxlens made it up; it is no real capture.\n"
                            "\n"
                            "It was read twice. Dust spoils SINE TABLE in both\n"
                            "reads, but together they give all of it.\n"
                            "A scratch goes through one part of PRIMES.\n"
                            "OLD NOTES lies past the block count.\n";

typedef struct {
    GByteArray *spiral;
    size_t sines; /* where the blocks that get damaged begin */
    size_t primes;
} Master;

static Master write_master(void)
{
    g_autoptr(MzDemo) demo = mz_demo_new(about);
    g_autoptr(GPtrArray) frames = qd_frames_new();
    guint headers[MZ_DEMO_FILES];
    for (size_t i = 0; i < MZ_DEMO_FILES; i++) {
        headers[i] = frames->len;
        qd_frames_add_file(frames, &demo->sources[i]);
    }
    qd_frames_set_count(frames, (uint8_t)(headers[MZ_DEMO_OLD_NOTES] - 1));

    g_autofree size_t *offsets = g_new(size_t, frames->len);
    GByteArray *spiral = qd_encode_spiral(frames, offsets);
    flx_bytes_grow(spiral, QD_BLOCK_GAP, 0);
    while (spiral->len < SPIRAL_SIZE)
        g_byte_array_append(spiral, (const uint8_t[]){QD_FORMAT_BYTE, 0xff ^ QD_FORMAT_BYTE}, 2);
    return (Master){spiral, offsets[headers[MZ_DEMO_SINES] + 1],
                    offsets[headers[MZ_DEMO_PRIMES] + 3]};
}

static void spoil(FlxFlux *flux, size_t offset, double bytes, GRand *rand)
{
    const FlxScratch scratch = {.position = (double)offset / SPIRAL_SIZE,
                                .sweep = bytes / SPIRAL_SIZE,
                                .loss = 0.3,
                                .sigma_ns = 3 * JITTER_NS};
    flx_wear_scratch(flux, scratch, rand);
}

void qd_make_demo(FlxInput *input)
{
    const Master master = write_master();
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    for (size_t read = 1; read <= READS; read++) {
        g_autoptr(FlxFlux) flux = qd_encode_flux(master.spiral, QD_CELL_NS);
        spoil(flux, master.sines + read * 5000, 12, rand);
        spoil(flux, master.primes + 400, 30, rand);
        flx_wear_peak_shift(flux, PEAK_SHIFT_NS);
        flx_wear_jitter(flux, JITTER_NS, rand);
        flx_wear_wobble(flux, 1, 0.015, 40, rand);

        g_autofree char *name = g_strdup_printf("read-%zu.scp", read);
        g_autoptr(GBytes) scp = flx_scp_write(&(FlxTrackFlux){0, 0, flux}, 1);
        flx_input_add_file(input, name, scp, 0, NULL);
    }
    g_byte_array_unref(master.spiral);
}
