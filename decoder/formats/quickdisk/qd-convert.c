/* A decoded Quick Disk in another container. */
#include "formats/outcome.h"
#include "formats/quickdisk/qd-encode.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/bytes.h"

/* For a block whose own flag is lost or in doubt. */
static uint8_t likely_flag(const FlxRecord *record)
{
    const FlxRecord *next = flx_track_find_record(record->track, record->number + 1);
    const bool data_follows = next && qd_record_kind(next) == QD_KIND_DATA;
    if (qd_record_kind(record) == QD_KIND_HEADER)
        return data_follows && next->size == QD_PART_BLOCK_SIZE ? QD_FLAG_MULTI : 0;
    const FlxReading *framed = qd_record_framed(record);
    if (framed ? !qd_reading_is_multi(framed) : record->size != QD_PART_BLOCK_SIZE)
        return QD_FLAG_BODY;
    return QD_FLAG_MULTI | (data_follows ? QD_FLAG_DATA : QD_FLAG_BODY);
}

static uint8_t blocks_present(const FlxTrack *track)
{
    guint blocks = 0;
    for (guint i = 0; i < track->records->len; i++)
        blocks += qd_record_kind(track->records->pdata[i]) <= QD_KIND_HEADER;
    return (uint8_t)MIN(blocks, QD_MAX_BLOCKS);
}

static QdFrame *add_sealed_frame(GPtrArray *frames, const FlxRecord *record)
{
    const FlxReading *framed = qd_record_framed(record);
    const bool trusted = framed && record->status != FLX_STATUS_BAD;
    QdFrame *frame = frames->pdata[0];
    if (record->number == 0) {
        const int32_t counted = qd_track_count(record->track);
        frame->data[QD_COUNT_AT] =
            counted == FLX_NONE ? blocks_present(record->track) : (uint8_t)counted;
    } else {
        const uint8_t flag = trusted ? framed->frame[QD_FLAG_AT] : likely_flag(record);
        frame = qd_frames_add_block(frames, flag, flx_record_payload(record),
                                    MIN(record->size, UINT16_MAX));
    }
    if (trusted)
        frame->data[0] = framed->frame[0];
    qd_frame_seal(frame);
    return frame;
}

/* Keeps the CRC that was read where that is wrong for the frame, as it is for a bad block. */
static void spoil(QdFrame *frame, const FlxRecord *record)
{
    uint8_t *crc = frame->data + frame->len - QD_CRC_SIZE;
    const uint32_t right = flx_le16(crc);
    const uint32_t stored =
        record->best && record->best->n_checks ? record->best->checks[0].stored : right;
    flx_put_le16(crc, stored != right ? stored : ~right);
}

static void account_for(GString *account, const FlxDisk *disk, const FlxRecord *record, bool fixed,
                        bool has_crcs)
{
    const char *content = "its best bytes are written";
    if (record->number == 0)
        content = "the number of blocks found is written";
    else if (!flx_record_payload(record))
        content = "zeros stand in for it";

    const char *ending = fixed ? "as if sound" : "with a CRC that fails";
    if (!fixed && !has_crcs)
        ending = "with “" QD_UNSOUND_PLACEHOLDER "” in place of “" QD_PLACEHOLDER "”";
    g_autofree char *outcome = g_strdup_printf("%s, %s", content, ending);
    flx_outcome_add_record(account, disk, record, outcome);
}

static GPtrArray *frames_of(const FlxDisk *disk, FlxConvertFlags flags, bool has_crcs,
                            GString *account)
{
    const FlxTrack *track = flx_disk_find_track(disk, 0, 0);
    const bool fixed = flags & FLX_CONVERT_FIX_CHECKSUMS;
    GPtrArray *frames = qd_frames_new();
    if (!track->records->len)
        g_string_append(account, "The disk is unformatted: it is written with no files.\n");

    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (qd_record_kind(record) == QD_KIND_PATTERN)
            continue;
        QdFrame *frame = add_sealed_frame(frames, record);
        if (record->status == FLX_STATUS_EDITED)
            flx_outcome_add_record(account, disk, record, "it is written as edited");
        if (flx_status_is_sound(record->status))
            continue;
        if (!fixed)
            spoil(frame, record);
        account_for(account, disk, record, fixed, has_crcs);
    }

    if (has_crcs)
        flx_outcome_add_unchecked(account, disk);
    return frames;
}

static GBytes *convert_to_mzq(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = frames_of(disk, flags, false, account);
    return qd_encode_mzq(frames);
}

static GBytes *convert_spiral(const FlxDisk *disk, FlxConvertFlags flags,
                              GBytes *(*encode)(const GByteArray *spiral), GString *account,
                              GError **error)
{
    g_autoptr(GPtrArray) frames = frames_of(disk, flags, true, account);
    g_autoptr(GByteArray) spiral = qd_fit_spiral(frames, account, error);
    return spiral ? encode(spiral) : NULL;
}

static GBytes *convert_to_qdf(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return convert_spiral(disk, flags, qd_encode_qdf, account, error);
}

static GBytes *convert_to_flashfloppy(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                                      GError **error)
{
    return convert_spiral(disk, flags, qd_encode_flashfloppy, account, error);
}

static GBytes *convert_to_hxc(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return convert_spiral(disk, flags, qd_encode_hxc, account, error);
}

const FlxDiskConverter qd_disk_converters[] = {
    {{"qd", "FlashFloppy Quick Disk image", ".qd"}, convert_to_flashfloppy},
    {{"qdf", "QDF image", ".qdf"}, convert_to_qdf},
    {{"mzq", "MZQ image", ".mzq"}, convert_to_mzq},
    {{"hxc-qd", "HxC Quick Disk image", ".qd"}, convert_to_hxc},
    {{NULL, NULL, NULL}, NULL},
};
