/* A decoded disk of IBM sectors, written again in a form that keeps IDs and their order. */
#include "formats/ibm/ibm-convert.h"

#include "containers/write.h"
#include "formats/ibm/d88.h"
#include "formats/ibm/ibm-density.h"
#include "formats/ibm/ibm-image.h"
#include "formats/ibm/imd.h"
#include "formats/outcome.h"
#include "model/plural.h"

#include <math.h>
#include <string.h>

enum { MAX_HFE_TRACK_SIZE = 16383 };

typedef enum { FORM_SCP, FORM_HFE, FORM_D88, FORM_IMD } Form;

static const struct {
    int32_t cylinders;
    const char *unsound; /* what becomes of such a sector, and of one without data */
    const char *missing;
} forms[] = {
    [FORM_SCP] = {FLX_WRITE_MAX_CYLINDER + 1, "its best bytes are written with a CRC that fails",
                  "its place is left empty"},
    [FORM_HFE] = {FLX_WRITE_MAX_CYLINDER + 1, "its best bytes are written with a CRC that fails",
                  "its place is left empty"},
    [FORM_D88] = {D88_TRACKS / 2, "its best bytes are written with the status of a CRC error",
                  "its data is left out"},
    [FORM_IMD] = {UINT8_MAX + 1, "its best bytes are written, marked as a data error",
                  "it is marked as unavailable"},
};

typedef struct {
    const FlxDisk *disk;
    Form form;
    bool fixes_checksums;
    GString *account;
    GPtrArray *tracks;   /* IbmTrack */
    GPtrArray *payloads; /* that they borrow */
} Master;

bool ibm_check_form(const FlxDisk *disk, const char *form G_GNUC_UNUSED, GError **error)
{
    uint64_t size = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++)
            size += ((const FlxRecord *)records->pdata[j])->size;
    }
    if (ibm_disk_cylinders(disk) && size <= IBM_MAX_IMAGE_BYTES)
        return true;
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "The disk has %s.",
                size > IBM_MAX_IMAGE_BYTES ? "more sectors than any floppy holds"
                                           : "no sectors to write");
    return false;
}

bool ibm_copy_payload(const FlxRecord *record, uint8_t *bytes)
{
    const uint8_t *payload = flx_record_payload(record);
    if (!payload || !record->size)
        return false;
    memcpy(bytes, payload, record->size);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    for (guint i = 0; i < unread->len; i++) {
        const FlxRange range = g_array_index(unread, FlxRange, i);
        memset(bytes + range.offset, 0, range.length);
    }
    return true;
}

void ibm_account_for(GString *account, const FlxDisk *disk, const FlxRecord *record,
                     const char *outcome)
{
    if (record->status == FLX_STATUS_EDITED)
        outcome = "it is written as edited";
    else if (flx_status_is_sound(record->status) && flx_record_payload(record))
        return;
    const FlxReading *best = flx_record_payload(record) ? record->best : NULL;
    const bool has_unread =
        best && flx_reading_is_unread(best, best->payload_offset, best->payload_size);
    g_autofree char *whole =
        g_strconcat(outcome, has_unread ? ", and zeros for those that were not read" : "", NULL);
    flx_outcome_add_record(account, disk, record, whole);
}

const char *ibm_describe_empty(const FlxTrack *track)
{
    if (!track)
        return flx_track_state_name(FLX_TRACK_UNCAPTURED);
    return track->state == FLX_TRACK_FORMATTED ? "without data"
                                               : flx_track_state_name(track->state);
}

/* The machine looks for the ID that it wrote, wherever that lies. A sector whose own is lost had
 * its neighbours' cylinder and head. */
static void set_id(IbmSector *sector, const FlxRecord *record)
{
    const GPtrArray *records = record->track->records;
    const FlxRecord *known = record;
    for (guint i = 0; !known->has_id && i < records->len; i++)
        known = records->pdata[i];
    if (known->has_id) {
        sector->id[IBM_CYLINDER] = (uint8_t)known->id.track;
        sector->id[IBM_HEAD] = (uint8_t)known->id.side;
    }
    if (!record->has_id)
        return;
    const uint8_t *fields = record->best ? ibm_reading_id(record->best) : NULL;
    sector->id[IBM_SECTOR] = (uint8_t)record->id.number;
    sector->id[IBM_SIZE_CODE] = fields && ibm_id_parse(fields).size == record->id.size
                                    ? fields[IBM_SIZE_CODE]
                                    : ibm_size_code(record->id.size);
}

static void add_sector(const Master *master, IbmTrack *track, const FlxRecord *record)
{
    uint8_t *bytes = g_malloc0(record->size);
    const bool has_bytes = ibm_copy_payload(record, bytes);
    g_ptr_array_add(master->payloads, bytes);

    IbmSector *sector = ibm_track_add_sector(track, record->number, bytes, record->size);
    sector->unsound = !master->fixes_checksums && !flx_status_is_sound(record->status);
    sector->absent = !has_bytes && (!master->fixes_checksums || !record->size);
    sector->keeps_id = record->has_id;
    set_id(sector, record);
    if (has_bytes && ibm_reading_id(record->best)) {
        sector->mark = ibm_reading_mark(record->best);
        sector->deleted = ibm_reading_is_deleted(record->best);
        sector->code = record->best->code;
    }

    const char *outcome =
        has_bytes ? "its best bytes are written as if sound" : "zeros are written as if sound";
    if (sector->absent)
        outcome = forms[master->form].missing;
    else if (sector->unsound)
        outcome = forms[master->form].unsound;
    ibm_account_for(master->account, master->disk, record, outcome);
}

/* Gives how many of its sectors are sound. */
static uint32_t leave_out(const Master *master, const FlxTrack *track, const char *cause)
{
    uint32_t sound = 0;
    for (guint i = 0; i < track->records->len; i++)
        sound += flx_status_is_sound(((const FlxRecord *)track->records->pdata[i])->status);
    flx_outcome_add(master->account, master->disk, flx_place_of_track(track), cause,
                    master->form == FORM_HFE && !sound ? "it is written without sectors"
                                                       : "it is left out");
    return sound;
}

static void add_tracks(const Master *master)
{
    const FlxDisk *disk = master->disk;
    const int32_t cylinders = ibm_disk_extent(disk);
    const int32_t sides = ibm_disk_sides(disk);
    uint32_t left_out = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        const bool has_sectors =
            track->records->len && (track->state == FLX_TRACK_FORMATTED ||
                                    master->fixes_checksums || ibm_track_has_sectors(track));
        if (!has_sectors && (track->number >= cylinders || track->side >= sides))
            continue;
        if (track->number >= forms[master->form].cylinders) {
            left_out += leave_out(master, track, "past the last that fits");
            continue;
        }
        if (!has_sectors && (track->state != FLX_TRACK_WIPED || master->form == FORM_D88)) {
            leave_out(master, track, ibm_describe_empty(track));
            continue;
        }

        IbmTrack *added =
            ibm_tracks_add(master->tracks, track->number, track->side, ibm_track_code(disk, track));
        g_autoptr(GPtrArray) order = flx_track_physical_order(track);
        for (guint j = 0; has_sectors && j < order->len; j++)
            add_sector(master, added, order->pdata[j]);
        if (!has_sectors) {
            flx_outcome_add(master->account, disk, flx_place_of_track(track),
                            ibm_describe_empty(track), "it is written without sectors");
        }
    }
    flx_outcome_warn_of_loss(master->account, disk, left_out);
}

static void warn_of_count(GString *account, uint32_t count, const char *unit, const char *trouble)
{
    if (count)
        flx_outcome_warn(account, "%s This affects %u %s%s.", trouble, count, unit,
                         flx_plural(count));
}

static void warn_of_marks(const Master *master)
{
    uint32_t count = 0;
    for (guint i = 0; i < master->tracks->len; i++) {
        const IbmTrack *track = master->tracks->pdata[i];
        for (guint j = 0; j < track->sectors->len; j++) {
            const IbmSector *sector = ibm_track_sector(track, j);
            count += !sector->deleted && sector->mark != IBM_DATA_MARK;
        }
    }
    warn_of_count(master->account, count, "sector",
                  "This form cannot keep the data marks F9 and FA, and has the usual FB instead.");
}

static void warn_of_imd(const Master *master)
{
    uint32_t sizes = 0;
    uint32_t mixed = 0;
    uint32_t rates = 0;
    for (guint i = 0; i < master->tracks->len; i++) {
        const IbmTrack *track = master->tracks->pdata[i];
        bool is_mixed = false;
        for (guint j = 0; j < track->sectors->len; j++) {
            const IbmSector *sector = ibm_track_sector(track, j);
            sizes += sector->id[IBM_SIZE_CODE] != ibm_size_code(sector->size);
            is_mixed |= sector->size != ibm_track_sector(track, 0)->size ||
                        sector->code != ibm_track_sector(track, 0)->code;
        }
        mixed += is_mixed;
        rates += fabs(ibm_imd_cell_ns(track->density.cell_ns) / track->density.cell_ns - 1) > 0.05;
    }
    warn_of_count(master->account, sizes, "sector",
                  "ImageDisk cannot keep a size code that differs from the data's true size.");
    warn_of_count(master->account, mixed, "track",
                  "Not every tool reads an ImageDisk track that mixes sizes, or FM and MFM.");
    warn_of_count(master->account, rates, "track",
                  "ImageDisk has only the standard rates, and the nearest is given.");
}

static const char *comment_of(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->properties->len; i++) {
        const FlxProperty *property = disk->properties->pdata[i];
        if (g_str_equal(property->label, IMD_COMMENT_LABEL))
            return property->value;
    }
    return "Written by Fluxlens.";
}

static GBytes *encode_hfe(const Master *master, const IbmDensity *density, GError **error)
{
    ibm_share_rate(master->tracks, master->account);
    for (guint i = 0; i < master->tracks->len; i++) {
        if (((const IbmTrack *)master->tracks->pdata[i])->density.track_size > MAX_HFE_TRACK_SIZE) {
            g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID,
                                "This form cannot hold tracks of this density. Use SCP.");
            return NULL;
        }
    }
    return ibm_encode_hfe(master->tracks, density);
}

static GBytes *remaster(const FlxDisk *disk, Form form, FlxConvertFlags flags, GString *account,
                        GError **error)
{
    if (!ibm_check_form(disk, NULL, error))
        return NULL;
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    g_autoptr(GPtrArray) payloads = g_ptr_array_new_with_free_func(g_free);
    const Master master = {disk,    form,   flags & FLX_CONVERT_FIX_CHECKSUMS,
                           account, tracks, payloads};
    add_tracks(&master);

    /* A D88 or an ImageDisk file has no revolution that sectors must fit. */
    const bool is_flux = form == FORM_SCP || form == FORM_HFE;
    g_autoptr(GString) unused = g_string_new(NULL);
    IbmDensity density = ibm_keep_densities(disk, tracks, is_flux ? account : unused);
    if (!tracks->len || (is_flux && !density.track_size)) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "The disk has %s.",
                    tracks->len ? "more on a track than any floppy holds" : "no sectors to write");
        return NULL;
    }
    if (is_flux) {
        flx_outcome_add_unchecked(account, disk);
        return form == FORM_SCP ? ibm_encode_scp(tracks, &density)
                                : encode_hfe(&master, &density, error);
    }

    density = density.track_size ? density : (IbmDensity){1000, 12500};
    for (guint i = 0; i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        track->density = *ibm_track_density(track, &density);
    }
    warn_of_marks(&master);
    if (form == FORM_D88)
        return ibm_encode_d88(tracks, &density);
    warn_of_imd(&master);
    return ibm_encode_imd(tracks, &density, comment_of(disk));
}

static GBytes *convert_to_scp(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return remaster(disk, FORM_SCP, flags, account, error);
}

static GBytes *convert_to_hfe(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return remaster(disk, FORM_HFE, flags, account, error);
}

static GBytes *convert_to_d88(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return remaster(disk, FORM_D88, flags, account, error);
}

static GBytes *convert_to_imd(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    return remaster(disk, FORM_IMD, flags, account, error);
}

const FlxDiskConverter ibm_disk_converters[] = {
    {{"img", "Sector image", ".img"}, ibm_convert_to_img},
    {{"scp", "Re-mastered SCP flux", ".scp"}, convert_to_scp},
    {{"hfe", "Re-mastered HFE", ".hfe"}, convert_to_hfe},
    {{"d88", "D88 image", ".d88"}, convert_to_d88},
    {{"imd", "ImageDisk file", ".imd"}, convert_to_imd},
    {{NULL, NULL, NULL}, NULL},
};
