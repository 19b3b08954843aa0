/* The Quick Disk images of the HxC and FlashFloppy drive emulators: the cells of one spiral, lowest
 * bit first. They hold any maker's disks, so they are read as flux. */
#include "formats/quickdisk/qd-containers.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"
#include "model/fail.h"

#include <math.h>
#include <string.h>

enum {
    MAX_TRACK_SIZE = 2 << 20, /* ten times the usual */
    MIN_CELL_RATE = 20000,
    MAX_CELL_RATE = 2000000,
};

extern const FlxContainer flx_container_hxc_qd;
extern const FlxContainer flx_container_flashfloppy_qd;

static FlxMatch match(const uint8_t *bytes, size_t size, const char *signature)
{
    return size >= QD_SIGNATURE_SIZE && memcmp(bytes, signature, QD_SIGNATURE_SIZE) == 0
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

/* FlashFloppy reads no more of an HxC header than of its own, so it takes one that HxC would not.
 */
static bool suits_only_flashfloppy(const uint8_t *bytes, size_t size)
{
    if (size < QD_TRACK_LIST + QD_TRACK_ENTRY_SIZE || memcmp(bytes + QD_LETTERS_AT, "QD", 2) != 0)
        return false;
    const uint32_t offset = flx_le32(bytes + QD_TRACK_LIST);
    const uint32_t length = flx_le32(bytes + QD_TRACK_LIST + 4);
    if (offset < QD_TRACK_LIST + QD_TRACK_ENTRY_SIZE || offset >= size || !length ||
        length > MAX_TRACK_SIZE)
        return false;
    const uint32_t list = flx_le32(bytes + QD_HXC_TRACK_LIST);
    return !match(bytes, size, QD_HXC_SIGNATURE) || flx_le32(bytes + QD_HXC_REVISION) ||
           list < QD_HXC_HEADER_SIZE || !flx_fits(size, list, QD_TRACK_ENTRY_SIZE);
}

static FlxMatch probe_hxc(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    return suits_only_flashfloppy(bytes, size) ? FLX_MATCH_NONE
                                               : match(bytes, size, QD_HXC_SIGNATURE);
}

static FlxMatch probe_flashfloppy(const char *name, const uint8_t *bytes, size_t size)
{
    if (match(bytes, size, QD_FLASHFLOPPY_SIGNATURE))
        return FLX_MATCH_SIGNATURE;
    if (suits_only_flashfloppy(bytes, size))
        return FLX_MATCH_LIKELY;
    /* So that a broken one is told what is wrong with it. */
    const bool has_letters =
        size >= QD_SIGNATURE_SIZE && memcmp(bytes + QD_LETTERS_AT, "QD", 2) == 0;
    return has_letters && qd_has_extension(name) ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static bool refuse(const FlxSourceFile *file, FlxError code, const char *cause, GError **error)
{
    return flx_fail(file->name, error, code, "is a Quick Disk bit stream, but %s.", cause);
}

static const uint8_t *track_of(const FlxCapture *capture)
{
    return (const uint8_t *)g_bytes_get_data(capture->file->bytes, NULL) + capture->offset;
}

static uint32_t count_transitions(const FlxCapture *capture)
{
    const uint8_t *track = track_of(capture);
    uint32_t transitions = 0;
    for (size_t i = 0; i < capture->length; i++)
        transitions += (uint32_t)__builtin_popcount(track[i]);
    return transitions;
}

/* The capture's variant is its cells per second, or 0 for the usual rate. */
static bool list_track(const FlxSourceFile *file, FlxInput *input, const FlxContainer *container,
                       size_t entry, uint32_t rate, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->bytes, &size);
    if (!flx_fits(size, entry, QD_TRACK_ENTRY_SIZE))
        return refuse(file, FLX_ERROR_CORRUPT, "it is truncated before its track list", error);
    const size_t offset = flx_le32(bytes + entry);
    const size_t stated = flx_le32(bytes + entry + 4);
    if (offset >= size || !stated)
        return refuse(file, FLX_ERROR_CORRUPT, "its track is empty or lies past its end", error);
    const size_t length = MIN(stated, size - offset);
    if (length > MAX_TRACK_SIZE)
        return refuse(file, FLX_ERROR_LIMIT, "its track is longer than the limit of 2 MiB", error);

    FlxCapture *capture = flx_input_add_capture(input, file, container, 0, 0);
    capture->offset = offset;
    capture->length = length;
    capture->variant = rate >= MIN_CELL_RATE && rate <= MAX_CELL_RATE ? rate : 0;
    input->transitions += count_transitions(capture);
    if (length == stated)
        return true;

    /* Its lead-in alone would pass for an unformatted disk, or for another machine's. */
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    if (!qd_flux_has_frame(flux))
        return refuse(file, FLX_ERROR_CORRUPT, "it is truncated before its first frame", error);
    flx_findings_add(input->findings, FLX_SEVERITY_WARNING, "truncated", flx_place_of_disk(),
                     "“%s” is truncated: it has %zu of its track's %zu bytes.", file->name, length,
                     stated);
    return true;
}

static bool list_flashfloppy(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    return list_track(file, input, &flx_container_flashfloppy_qd, QD_TRACK_LIST, 0, error);
}

static bool list_hxc(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->bytes, &size);
    if (size < QD_HXC_HEADER_SIZE)
        return refuse(file, FLX_ERROR_CORRUPT, "it is truncated within its header", error);
    const uint32_t revision = flx_le32(bytes + QD_HXC_REVISION);
    if (revision) {
        g_autofree char *cause = g_strdup_printf("of revision %u; only 0 is supported", revision);
        return refuse(file, FLX_ERROR_UNSUPPORTED, cause, error);
    }
    if (!list_track(file, input, &flx_container_hxc_qd, flx_le32(bytes + QD_HXC_TRACK_LIST),
                    flx_le32(bytes + QD_HXC_RATE), error))
        return false;

    if (flx_le32(bytes + QD_HXC_TRACKS) > 1 || flx_le32(bytes + QD_HXC_SIDES) > 1) {
        flx_findings_add(input->findings, FLX_SEVERITY_WARNING, "extra-tracks", flx_place_of_disk(),
                         "“%s” claims more than one spiral. Only the first is read.", file->name);
    }
    return true;
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *track = track_of(capture);
    const double cell_ns = capture->variant ? 1e9 / capture->variant : QD_CELL_NS;
    FlxFlux *flux = flx_flux_new(count_transitions(capture), cell_ns);
    size_t elapsed = 0; /* cells */
    for (size_t cell = 0; cell < 8 * capture->length; cell++) {
        elapsed++;
        if (track[cell / 8] >> cell % 8 & 1) {
            flux->intervals[flux->count++] =
                (uint32_t)fmin((double)elapsed * cell_ns + 0.5, UINT32_MAX);
            elapsed = 0;
        }
    }
    return flux;
}

const FlxContainer flx_container_hxc_qd = {
    .name = "HxC Quick Disk image",
    .probe = probe_hxc,
    .list = list_hxc,
    .unpack = unpack,
};

const FlxContainer flx_container_flashfloppy_qd = {
    .name = "FlashFloppy Quick Disk image",
    .probe = probe_flashfloppy,
    .list = list_flashfloppy,
    .unpack = unpack,
};
