/* One read of a lightly worn MZ-80K floppy, with a scratch and a deleted file. */
#include "containers/write.h"
#include "formats/catalog.h"
#include "formats/mz80k/mz80k-encode.h"
#include "formats/mz80k/mz80k.h"
#include "formats/sharp/mz-demo.h"
#include "signal/wear.h"

enum { SEED = 1979, CYLINDERS = 35, VOLUME = 1, JITTER_NS = 180 };

static const char about[] = "A demo MZ-80K floppy\n"
                            "Fluxlens made it up; it is no real capture.\n"
                            "\n"
                            "Each sector of a file names the next one.\n"
                            "A scratch goes through a sector of PRIMES.\n"
                            "OLD NOTES has been deleted.\n";

void mz80k_make_demo(FlxInput *input)
{
    g_autoptr(MzDemo) demo = mz_demo_new(about);
    g_autoptr(GByteArray) image = mz80k_image_new(CYLINDERS, VOLUME);
    uint8_t *entries[MZ_DEMO_FILES];
    for (size_t i = 0; i < MZ_DEMO_FILES; i++)
        entries[i] = mz80k_image_add_file(image, &demo->sources[i]);
    mz80k_image_delete(image, entries[MZ_DEMO_OLD_NOTES]);

    const size_t scratched = entries[MZ_DEMO_PRIMES][MZ80K_ENTRY_LINK] + 1U;
    const FlxScratch scratch = {.position = 0.36, .sweep = 0.004, .loss = 0.4, .sigma_ns = 700};
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    const IbmDensity *density = ibm_choose_density(tracks, 0);
    g_autoptr(GArray) reads = flx_track_fluxes_new();
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        FlxFlux *flux = ibm_encode_flux(track, density);
        if (i == scratched)
            flx_wear_scratch(flux, scratch, rand);
        flx_wear_jitter(flux, JITTER_NS, rand);
        const FlxTrackFlux read = {track->cylinder, track->side, flux};
        g_array_append_val(reads, read);
    }
    g_autoptr(GBytes) scp = flx_scp_write(&g_array_index(reads, FlxTrackFlux, 0), reads->len);
    flx_input_add_file(input, "demo.scp", scp, 0, NULL);
}
