/* Making a Quick Disk of a tape's files. */
#include "formats/mztape/mztape.h"
#include "formats/outcome.h"
#include "formats/quickdisk/qd-encode.h"

static void tell(GString *account, const FlxFile *file, const char *what)
{
    g_autofree char *name = flx_printable(file->name);
    g_string_append_printf(account, "“%s” %s.\n", name, what);
}

static MzHeader disk_header(const FlxFile *file, GString *account)
{
    const uint8_t *stored = g_bytes_get_data(file->header, NULL);
    MzHeader header = mz_header_unpack(&mz_layout_tape, stored);
    header.size = (uint16_t)g_bytes_get_size(file->data);
    if (header.type == MZTAPE_TYPE_BTX) {
        header.type = MZ_TYPE_BTX;
        tell(account, file, "has BASIC’s tape type 5, and gets its disk type 2 (BTX)");
    } else if (header.type == MZTAPE_TYPE_BSD) {
        header.type = MZ_TYPE_BSD;
        tell(account, file, "has BASIC’s tape type 4, and gets its disk type 3 (BSD)");
    }

    size_t at = (size_t)mz_layout_tape.comment + MZ_COMMENT_SIZE;
    while (at < MZ_TAPE_HEADER_SIZE && (!stored[at] || stored[at] == ' '))
        at++;
    if (at < MZ_TAPE_HEADER_SIZE)
        tell(account, file,
             "loses the last 66 bytes of its header’s comment. If they hold a loader, it will not "
             "start");
    return header;
}

static void add_file(GPtrArray *frames, const FlxFile *file, FlxConvertFlags flags,
                     GString *account)
{
    const MzHeader header = disk_header(file, account);
    MzSource source = {0};
    source.data = g_bytes_get_data(file->data, &source.size);
    const guint first_data = frames->len + 1;
    qd_frames_add_with_header(frames, &header, &source);

    if (file->status == FLX_FILE_EDITED)
        tell(account, file, "is written as edited");
    if (file->status < FLX_FILE_GUESSED)
        return;
    const bool is_fixed = flags & FLX_CONVERT_FIX_CHECKSUMS;
    tell(account, file,
         is_fixed ? "is unsound: its best bytes are written, as if sound"
                  : "is unsound: its best bytes are written, in blocks that fail their check");
    for (guint i = first_data; !is_fixed && i < frames->len; i++) {
        QdFrame *frame = frames->pdata[i];
        frame->data[frame->len - 1] ^= UINT8_MAX;
    }
}

/* `encode` is NULL for an MZQ, which has no gaps but is still meant for a disk of the real size. */
static GBytes *convert(const FlxDisk *disk, FlxConvertFlags flags,
                       GBytes *(*encode)(const GByteArray *spiral), GString *account,
                       GError **error)
{
    g_autoptr(GPtrArray) frames = qd_frames_new();
    for (guint i = 0; i < disk->files->len; i++)
        add_file(frames, disk->files->pdata[i], flags, account);
    for (guint i = 0; i < disk->remnants->len; i++)
        tell(account, disk->remnants->pdata[i], "is no file, and is left out");
    if (frames->len - 1 > QD_MAX_BLOCKS) {
        g_set_error(
            error, FLX_ERROR, FLX_ERROR_INVALID,
            "The files do not fit on a Quick Disk: they take %u blocks, and it counts up to %d.",
            frames->len - 1, QD_MAX_BLOCKS);
        return NULL;
    }

    g_autoptr(GByteArray) spiral = qd_fit_spiral(frames, account, error);
    if (!spiral)
        return NULL;
    if (!encode)
        return qd_encode_mzq(frames);
    flx_outcome_add_unchecked(account, disk);
    return encode(spiral);
}

static GBytes *convert_to_flashfloppy(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                                      GError **error)
{
    return convert(disk, flags, qd_encode_flashfloppy, account, error);
}

static GBytes *convert_to_qdf(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return convert(disk, flags, qd_encode_qdf, account, error);
}

static GBytes *convert_to_mzq(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return convert(disk, flags, NULL, account, error);
}

static GBytes *convert_to_hxc(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return convert(disk, flags, qd_encode_hxc, account, error);
}

const FlxDiskConverter mztape_disk_converters[] = {
    {{"qd", "FlashFloppy Quick Disk image", ".qd"}, convert_to_flashfloppy},
    {{"qdf", "QDF image", ".qdf"}, convert_to_qdf},
    {{"mzq", "MZQ image", ".mzq"}, convert_to_mzq},
    {{"hxc-qd", "HxC Quick Disk image", ".qd"}, convert_to_hxc},
    {{NULL, NULL, NULL}, NULL},
};
