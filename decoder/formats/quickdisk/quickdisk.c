/* The Quick Disk of the Sharp MZ-700, MZ-800 and MZ-1500. */
#include "formats/quickdisk/quickdisk.h"

#include "formats/sharp/mz-characters.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"

static const FlxCharset *choose_charset(const FlxDisk *disk)
{
    const FlxTrack *track = flx_disk_find_track(disk, 0, 0);
    bool japanese = false;
    for (guint i = 0; track && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!qd_record_header(record) || !flx_status_is_sound(record->status))
            continue;
        const MzHeader header = qd_reading_header(record->best);
        japanese |= mz_looks_japanese(header.name, mz_header_name_length(&header));
    }
    return mz_charset(japanese);
}

static void classify(const FlxDisk *disk, FlxFile *file)
{
    mz_file_classify(disk, &mz_layout_quickdisk, file);
}

/* A payload can be right although the mark, flag or length before it was misread. */
uint32_t qd_checksum(const FlxDisk *disk G_GNUC_UNUSED, const FlxReading *reading,
                     const uint8_t *payload)
{
    static const uint8_t flags[] = {QD_FLAG_BODY, QD_FLAG_MULTI | QD_FLAG_DATA,
                                    QD_FLAG_MULTI | QD_FLAG_BODY, 0, QD_FLAG_MULTI};
    const uint32_t size = reading->payload_size;
    const bool may_be_misread = reading->payload_offset == QD_PAYLOAD_AT && reading->n_checks &&
                                !flx_reading_is_confirmed(reading);
    for (size_t i = 0; may_be_misread && i < G_N_ELEMENTS(flags); i++) {
        const uint8_t prefix[] = {QD_MARK, flags[i], (uint8_t)size, (uint8_t)(size >> 8)};
        const bool suits = flags[i] & QD_FLAG_DATA
                               ? flags[i] == QD_FLAG_BODY || size == QD_PART_BLOCK_SIZE
                               : size == MZ_DISK_HEADER_SIZE;
        if (suits &&
            qd_crc(qd_crc(0, prefix, sizeof prefix), payload, size) == reading->checks[0].stored)
            return reading->checks[0].stored;
    }
    return qd_crc(qd_crc(0, reading->frame, reading->payload_offset), payload, size);
}

static GBytes *convert_to_mzf(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                              GError **error)
{
    return mz_file_to_mzf(&mz_layout_quickdisk, file, FLX_NONE, error);
}

/* BASIC numbers its own two types differently on tape. */
static int basic_tape_type(const FlxFile *file)
{
    enum { TAPE_BTX = 5, TAPE_BSD = 4 };
    const uint8_t *type = file->header ? g_bytes_get_data(file->header, NULL) : NULL;
    if (type && *type == MZ_TYPE_BTX)
        return TAPE_BTX;
    return type && *type == MZ_TYPE_BSD ? TAPE_BSD : FLX_NONE;
}

static bool is_basic_file(const FlxFile *file)
{
    return basic_tape_type(file) != FLX_NONE;
}

static GBytes *convert_to_basic_mzf(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                                    GError **error)
{
    return mz_file_to_mzf(&mz_layout_quickdisk, file, basic_tape_type(file), error);
}

static const FlxFileConverter file_converters[] = {
    {{"mzf", "MZF tape file", ".mzf"}, NULL, convert_to_mzf},
    {{"mzf-basic", "MZF with MZ-800 BASIC’s tape type", ".mzf"},
     is_basic_file,
     convert_to_basic_mzf},
    {{NULL, NULL, NULL}, NULL, NULL},
};

const FlxFormat flx_format_quickdisk = {
    .medium = {"quickdisk", "Sharp Quick Disk", "block", "Files", FLX_SHAPE_SPIRAL},
    .rank = 20,
    .probe = qd_probe,
    .name_relative = qd_name_relative,
    .decode = qd_decode,
    .choose_charset = choose_charset,
    .read_files = qd_read_files,
    .classify = classify,
    .explain_reading = qd_explain_reading,
    .explain_file = mz_file_explain,
    .checksum = qd_checksum,
    .charsets = mz_charsets,
    .file_converters = file_converters,
    .disk_converters = qd_disk_converters,
    .demo = {"quickdisk", "Sharp Quick Disk demo"},
    .make_demo = qd_make_demo,
};
