#include "images.h"

#include "containers/hfe.h"
#include "containers/samples.h"
#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/mdv-images.h"
#include "formats/microdrive/signal/mdv-recording.h"

void add_image(GArray *images, const char *name, GBytes *bytes)
{
    const Image image = {name, bytes};
    g_array_append_val(images, image);
}

void add_start(GArray *images, const char *name, GBytes *bytes, size_t size)
{
    g_autoptr(GBytes) whole = bytes;
    add_image(images, name, g_bytes_new_from_bytes(whole, 0, size));
}

static void add_flux_images(GArray *images)
{
    static const uint8_t opcodes[] = {
        HFE_OP_INDEX, HFE_OP_RATE, 72,          0x49,          HFE_OP_SKIP, 3,
        0x11,         0x22,        HFE_OP_WEAK, HFE_OP_NOTHING};
    g_autoptr(FlxFlux) flux = sample_flux(1, 2, 12);
    flux->intervals[5] = 3000000;
    const FlxTrackFlux tracks[] = {{0, 0, flux}, {0, 1, flux}, {1, 0, flux}};
    add_image(images, "C_S0T00.000", flx_catweasel_write(flux));
    add_image(images, "track00.0.raw", flx_kryoflux_write(flux));
    add_image(images, "flux.scp", flx_scp_write(tracks, 3));
    add_image(images, "1.hfe", flx_hfe_write(tracks, 2, FLX_CODE_MFM, SAMPLE_CELL_NS));
    add_image(images, "3.hfe", sample_hfe3(opcodes, sizeof opcodes));
    add_image(images, "2.a2r", sample_a2r(tracks, 3, SAMPLE_A2R_2));
    add_image(images, "3.a2r", sample_a2r(tracks, 3, SAMPLE_A2R_3));
    add_image(images, "solved.a2r", sample_a2r(tracks, 1, SAMPLE_A2R_SOLVED));
    add_image(images, "1.flux", sample_fluxengine(tracks, 1, 1, 2));
    add_image(images, "2.flux", sample_fluxengine(tracks, 2, 2, 1));
}

static void add_microdrive_images(GArray *images)
{
    static const char text[600] = "100 PRINT \"Hello\"\n110 GO TO 100\n";
    g_autofree MdvCartridge *cartridge = mdv_cartridge_new("FUZZ", 8);
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"boot", text, sizeof text, 0, 0, 0});
    mdv_cartridge_add_file(cartridge,
                           &(MdvNewFile){"job", "\x60\x0e\0\0\0\0\x4a\xfb", 8, 1, 256, 0});
    const uint8_t old = mdv_cartridge_add_file(cartridge, &(MdvNewFile){"old", text, 40, 0, 0, 0});
    mdv_cartridge_delete_file(cartridge, old);

    add_start(images, "qlay.mdv", mdv_write_qlay(cartridge), 6000);
    add_start(images, "cartridge.mdi", mdv_write_mdi(cartridge), 6000);
    add_start(images, "cartridge.mpd", mdv_write_mpd(cartridge), 6000);
    add_image(images, "mdump1", mdv_write_mdump1(cartridge));
    add_image(images, "mdump2", mdv_write_mdump2(cartridge));
    add_image(images, "cartridge.mdvraw", mdv_write_raw(cartridge));

    g_autofree MdvCartridge *repeats = g_memdup2(cartridge, sizeof *cartridge);
    for (uint32_t i = 0; i < cartridge->count; i++) {
        cartridge->sectors[i].data[70] ^= i % 2;
        repeats->sectors[i].data[80] ^= 1;
    }
    add_image(images, "repeats", mdv_write_mdump2_with_repeats(cartridge, repeats));

    cartridge->count = 2;
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
    add_image(images, "cartridge.sr",
              mdv_write_sigrok(loop, &(MdvAnalyser){1000000, {0, 1}, false}));
}

/* These are only refused, so nothing writes one. Each sector's header is a flag and its sum. */
static void add_spectrum_image(GArray *images)
{
    enum { SECTOR = 543, SUM = 14 };
    static const uint8_t sectors[2][SECTOR] = {{1, [SUM] = 1}, {1, [SUM] = 1}};
    add_image(images, "spectrum.mdr", g_bytes_new_static(sectors, sizeof sectors));
}

const GArray *all_images(void)
{
    static GArray *images;
    if (!images) {
        images = g_array_new(FALSE, FALSE, sizeof(Image));
        add_flux_images(images);
        add_q1_images(images);
        add_microdrive_images(images);
        add_spectrum_image(images);
        add_sharp_images(images);
        add_fat12_images(images);
        add_ibm_images(images);
    }
    return images;
}

const Image *find_image(const char *name)
{
    const Image *image = &g_array_index(all_images(), Image, 0);
    const Image *last = image + all_images()->len - 1;
    while (image < last && !g_str_equal(image->name, name))
        image++;
    g_assert(g_str_equal(image->name, name));
    return image;
}
