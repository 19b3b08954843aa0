#include "images.h"

#include "formats/mz80k/mz80k-encode.h"
#include "formats/quickdisk/qd-encode.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/bytes.h"

enum { MACHINE_CODE = 1, TEXT = 3, CYLINDERS = 35, KEPT_TRACKS = 6 };

static const uint8_t code[200] = {0x3e, 0x01, 0xcd, 0x12, 0x00, 0x18, 0xf9};
static const uint8_t text[] = "FIRST LINE\rSECOND LINE\r";
static const MzSource sources[] = {
    {"RUN", MACHINE_CODE, 0x1200, 0x1200, code, sizeof code},
    {"NOTES", TEXT, 0, 0, text, sizeof text - 1},
};

static GPtrArray *make_frames(void)
{
    GPtrArray *frames = qd_frames_new();
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++)
        qd_frames_add_file(frames, &sources[i]);
    return frames;
}

static GBytes *make_tape(void)
{
    GByteArray *tape = g_byte_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        const MzHeader header = mz_header_of_source(&sources[i]);
        mz_header_pack(&mz_layout_tape, &header, flx_bytes_grow(tape, MZ_TAPE_HEADER_SIZE, 0));
        g_byte_array_append(tape, sources[i].data, (guint)sources[i].size);
    }
    return g_byte_array_free_to_bytes(tape);
}

void add_sharp_images(GArray *images)
{
    static const char famicom[64] = "\x01*NINTENDO-HVC*";
    add_image(images, "famicom.qd", g_bytes_new_static(famicom, sizeof famicom));
    add_image(images, "tape.mzt", make_tape());

    g_autoptr(GPtrArray) frames = make_frames();
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, NULL);
    add_image(images, "disk.mzq", qd_encode_mzq(frames));
    add_start(images, "disk.qdf", qd_encode_qdf(spiral), spiral->len + 100);
    add_start(images, "flashfloppy.qd", qd_encode_flashfloppy(spiral), 2048);
    add_start(images, "hxc.qd", qd_encode_hxc(spiral), 2048);

    g_autoptr(GByteArray) floppy = mz80k_image_new(CYLINDERS, 1);
    mz80k_image_add_file(floppy, &sources[0]);
    mz80k_image_add_file(floppy, &sources[1]);
    mz80k_image_delete(floppy, mz80k_image_add_file(floppy, &sources[0]));
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(floppy);
    g_ptr_array_set_size(tracks, KEPT_TRACKS);
    add_image(images, "mz80k.d88", ibm_encode_d88(tracks, ibm_choose_density(tracks, 0)));
    add_image(images, "mz80k.img",
              g_bytes_new(floppy->data, floppy->len * KEPT_TRACKS / (2 * CYLINDERS)));
}

void add_ibm_tracks(GPtrArray *tracks)
{
    static const IbmDensity short_track = {2000, 1200};
    g_autoptr(GPtrArray) plans = ibm_tracks_new();
    for (FlxCode each = FLX_CODE_MFM; each <= FLX_CODE_FM; each++) {
        IbmTrack *plan = ibm_tracks_add(plans, 0, 0, each);
        for (int32_t number = 1; number <= 2; number++)
            ibm_track_add_sector(plan, number, code, 128)->deleted = number == 2;
        g_ptr_array_add(tracks, ibm_encode_flux(plan, &short_track));
    }
}

/* Most of each gap is cut out. */
void add_quickdisk_tracks(GPtrArray *tracks)
{
    enum { KEPT_BEFORE = 32, KEPT_AFTER = 8 };
    g_autoptr(GPtrArray) frames = make_frames();
    g_autofree size_t *offsets = g_new(size_t, frames->len);
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, offsets);
    g_autoptr(GByteArray) kept = g_byte_array_new();
    for (guint i = 0; i < frames->len; i++) {
        const size_t start = offsets[i] - KEPT_BEFORE;
        const size_t end = offsets[i] + ((const QdFrame *)frames->pdata[i])->len + KEPT_AFTER;
        g_byte_array_append(kept, spiral->data + start, (guint)(MIN(end, spiral->len) - start));
    }
    g_ptr_array_add(tracks, qd_encode_flux(kept, QD_CELL_NS));
}
