/* The Sinclair QL Microdrive. */
#include "formats/microdrive/mdv-format.h"

#include "formats/catalog.h"
#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/signal/mdv-signal.h"

enum {
    POUND = 0x60,
    FIRST_SPECIAL = 0x7f, /* ©, accented and Greek letters, signs and arrows */
    LAST_SPECIAL = 0xbf,
};

static gunichar character(uint8_t byte)
{
    static const gunichar special[] = U"©"
                                      U"äãåéöõøüçñæœáàâë"
                                      U"èêïíìîóòôúùûß¢¥`"
                                      U"ÄÃÅÉÖÕØÜÇÑÆŒαδθλ"
                                      U"µπφ¡¿€§¤«»°÷←→↑↓";
    G_STATIC_ASSERT(G_N_ELEMENTS(special) == LAST_SPECIAL - FIRST_SPECIAL + 2);

    if (byte == POUND)
        return U'£';
    if (byte >= FIRST_SPECIAL)
        return byte <= LAST_SPECIAL ? special[byte - FIRST_SPECIAL] : 0;
    return byte >= ' ' || byte == '\n' || byte == '\t' ? byte : 0;
}

static const FlxCharset charsets[] = {
    {{"ql", "Sinclair QL"}, character},
    {{NULL, NULL}, NULL},
};

static void read_files(FlxDisk *disk)
{
    MdvVolume volume;
    mdv_volume_init(&volume, disk);
    mdv_read_directory(&volume);
    mdv_read_remnants(&volume);
    mdv_assign_roles(&volume);
    mdv_read_label(&volume);
    mdv_report_sums(&volume);
    mdv_place_missing(volume.track);
}

static uint32_t checksum(G_GNUC_UNUSED const FlxDisk *disk, const FlxReading *reading,
                         const uint8_t *payload)
{
    return mdv_sum(payload, reading->payload_size);
}

static void make_demo(FlxInput *input)
{
    g_autoptr(GBytes) capture = mdv_demo_capture();
    flx_input_add_file(input, "demo.sr", capture, 0, NULL);
}

const FlxFormat flx_format_microdrive = {
    .medium = {"microdrive", "Sinclair QL Microdrive", "sector", "Directory", FLX_SHAPE_LOOP},
    .rank = 10,
    .decode = mdv_decode,
    .n_lanes = MDV_LANES,
    .trace = mdv_trace,
    .read_files = read_files,
    .classify = mdv_classify,
    .explain_reading = mdv_explain_reading,
    .explain_file = mdv_explain_file,
    .checksum = checksum,
    .charsets = charsets,
    .file_converters = mdv_file_converters,
    .disk_converters = mdv_disk_converters,
    .demo = {"microdrive", "QL Microdrive demo"},
    .make_demo = make_demo,
};
