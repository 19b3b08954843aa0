/* Q1 floppies. */
#include "formats/q1/content/hooks.h"
#include "formats/q1/q1-charset.h"
#include "formats/q1/q1-content.h"
#include "formats/q1/q1-demo.h"
#include "formats/q1/q1-explain.h"
#include "formats/q1/q1-files.h"
#include "formats/q1/q1-images.h"
#include "formats/q1/q1-remaster.h"

static uint32_t probe(const FlxFlux *flux, const FlxOptions *options)
{
    return flx_sectors_probe(q1_framings, flux, options);
}

static bool decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                   GError **error)
{
    return flx_sectors_decode(q1_framings, disk, captures, options, error);
}

static uint32_t checksum(const FlxDisk *disk, const FlxReading *reading, const uint8_t *payload)
{
    const FlxFraming *framing = q1_framing_of(disk, reading);
    return framing->check(framing->data_syncs[0].byte, payload, reading->payload_size);
}

static const FlxFileConverter file_converters[] = {
    {{"csv", "Table as CSV", ".csv"}, flx_csv_suits, flx_csv_convert},
    {{NULL, NULL, NULL}, NULL, NULL},
};

static const FlxDiskConverter disk_converters[] = {
    {{"bin", "Datamuseum.dk record image", ".BIN"}, q1_bin_write},
    {{"list", "Q1-Emulator list", ".py"}, q1_list_write},
    {{"scp", "Re-mastered SuperCard Pro flux", ".scp"}, q1_remaster_scp},
    {{"hfe", "Re-mastered HFE image", ".hfe"}, q1_remaster_hfe},
    {{NULL, NULL, NULL}, NULL},
};

const FlxFormat flx_format_q1 = {
    .medium = {"q1", "Q1 floppy", "record", "INDEX", FLX_SHAPE_TRACKS},
    .rank = 0,
    .probe = probe,
    .decode = decode,
    .choose_charset = q1_choose_charset,
    .read_files = q1_read_files,
    .classify = q1_classify,
    .explain_reading = q1_explain_reading,
    .explain_file = q1_explain_file,
    .content = &q1_content_hooks,
    .checksum = checksum,
    .charsets = q1_charsets,
    .file_converters = file_converters,
    .disk_converters = disk_converters,
    .check_form = q1_check_form,
    .demo = {"q1", "Q1 demo disk"},
    .make_demo = q1_make_demo,
};
