#include "formats/ibm/ibm-encode.h"

#include "containers/write.h"
#include "model/bytes.h"
#include "signal/writer.h"

/* Lengths are in bytes. */
typedef struct {
    uint8_t gap_byte;
    uint32_t index_gap; /* before the index mark */
    uint32_t first_gap; /* after it */
    uint32_t id_gap;    /* between an ID and its data */
    uint32_t min_data_gap;
    uint32_t max_data_gap;
    uint32_t id_zeros; /* before each mark; in FM one more is part of the mark's sync */
    uint32_t data_zeros;
} Gaps;

/* The standard gaps, and then those of formatters that squeeze in one more sector. */
static const Gaps all_gaps[][2] = {
    [FLX_CODE_MFM] = {{0x4e, 80, 50, 22, 8, 84, 12, 12}, {0x4e, 80, 10, 22, 1, 84, 3, 12}},
    [FLX_CODE_FM] = {{0xff, 40, 26, 11, 4, 27, 5, 5}, {0xff, 40, 6, 11, 1, 27, 3, 5}},
};

static const FlxSync index_syncs[] = {
    [FLX_CODE_MFM] = {0x5224522452245552, 64, 0xfc},
    [FLX_CODE_FM] = {0xaaaaf77a, 32, 0xfc},
};

static void free_track(void *data)
{
    IbmTrack *track = data;
    g_array_unref(track->sectors);
    g_free(track);
}

GPtrArray *ibm_tracks_new(void)
{
    return g_ptr_array_new_with_free_func(free_track);
}

IbmTrack *ibm_tracks_add(GPtrArray *tracks, int32_t cylinder, int32_t side, FlxCode code)
{
    IbmTrack *track = g_new(IbmTrack, 1);
    *track = (IbmTrack){.cylinder = cylinder,
                        .side = side,
                        .code = code,
                        .sectors = g_array_new(FALSE, FALSE, sizeof(IbmSector))};
    g_ptr_array_add(tracks, track);
    return track;
}

IbmSector *ibm_track_add_sector(IbmTrack *track, int32_t number, const uint8_t *data, uint32_t size)
{
    IbmSector sector = {.data = data, .size = size, .mark = IBM_DATA_MARK, .code = track->code};
    ibm_framing(track->code)
        ->make_id(&(FlxSectorId){track->cylinder, track->side, number, size}, sector.id);
    g_array_append_val(track->sectors, sector);
    return ibm_track_sector(track, track->sectors->len - 1);
}

static uint32_t sync_size(FlxCode code)
{
    return index_syncs[code].length / 16U;
}

/* From the end of its ID to the end of its data. */
static uint32_t data_size(const Gaps *gaps, const IbmSector *sector)
{
    return gaps->id_gap + gaps->data_zeros + sync_size(sector->code) + sector->size + IBM_CRC_SIZE;
}

static uint32_t id_size(const Gaps *gaps, FlxCode code)
{
    return gaps->id_zeros + sync_size(code) + IBM_ID_FIELDS + IBM_CRC_SIZE;
}

static FlxCode first_code(const IbmTrack *track)
{
    return track->sectors->len ? ibm_track_sector(track, 0)->code : track->code;
}

uint32_t ibm_track_least_size(const IbmTrack *track, bool is_tight)
{
    uint32_t size =
        all_gaps[first_code(track)][is_tight].first_gap * ibm_slowdown(first_code(track));
    for (guint i = 0; i < track->sectors->len; i++) {
        const IbmSector *sector = ibm_track_sector(track, i);
        const Gaps *gaps = &all_gaps[sector->code][is_tight];
        size += (id_size(gaps, sector->code) + data_size(gaps, sector) + gaps->min_data_gap) *
                ibm_slowdown(sector->code);
    }
    return size;
}

/* FM's marks have the clock bits C7, and MFM's follow three A1 that each lack a clock. */
static void put_mark(FlxWriter *writer, uint8_t mark, uint32_t zeros)
{
    const uint8_t fm_clock = 0xc7;
    flx_writer_fill(writer, 0, zeros);
    if (writer->code == FLX_CODE_MFM) {
        flx_writer_put_cells(writer, 0x448944894489, 48);
        flx_writer_fill(writer, mark, 1);
        return;
    }
    flx_writer_fill(writer, 0, 1);
    for (int bit = 7; bit >= 0; bit--)
        flx_writer_put_cells(writer, (fm_clock >> bit & 1U) << 1 | (mark >> bit & 1U), 2);
}

static void put_field(FlxWriter *writer, uint8_t mark, const uint8_t *bytes, size_t size,
                      bool unsound)
{
    const uint32_t crc = ibm_framing(writer->code)->check(mark, bytes, size);
    uint8_t stored[IBM_CRC_SIZE];
    flx_put_be16(stored, unsound ? ~crc : crc);
    flx_writer_put_bytes(writer, bytes, size);
    flx_writer_put_bytes(writer, stored, sizeof stored);
}

static void put_sector(FlxWriter *writer, const Gaps *gaps, const IbmSector *sector)
{
    if (sector->absent && !sector->keeps_id) {
        flx_writer_fill(writer, gaps->gap_byte, id_size(gaps, sector->code));
    } else {
        put_mark(writer, IBM_ID_MARK, gaps->id_zeros);
        put_field(writer, IBM_ID_MARK, sector->id, IBM_ID_FIELDS, false);
    }
    if (sector->absent) {
        flx_writer_fill(writer, gaps->gap_byte, data_size(gaps, sector));
        return;
    }
    g_autofree uint8_t *zeros = sector->data ? NULL : g_malloc0(sector->size);
    const uint8_t mark = sector->deleted ? IBM_DELETED_MARK : sector->mark;
    flx_writer_fill(writer, gaps->gap_byte, gaps->id_gap);
    put_mark(writer, mark, gaps->data_zeros);
    put_field(writer, mark, sector->data ? sector->data : zeros, sector->size, sector->unsound);
}

/* Moves a writer's cells to the end of a track that is laid out in MFM's. */
static void flush(FlxWriter *from, FlxWriter *track)
{
    const uint32_t slowdown = ibm_slowdown(from->code);
    uint8_t *cells = flx_bytes_grow(track->cells, (size_t)from->cells->len * slowdown, 0);
    for (size_t i = 0; i < from->cells->len; i++)
        cells[(i + 1) * slowdown - 1] = from->cells->data[i];
    g_byte_array_set_size(from->cells, 0);
}

FlxFlux *ibm_encode_flux(const IbmTrack *track, const IbmDensity *density)
{
    density = ibm_track_density(track, density);
    const bool is_tight = ibm_track_least_size(track, false) > density->track_size;
    const uint32_t least = ibm_track_least_size(track, is_tight);
    const uint32_t size = MAX(density->track_size, least);
    uint32_t spare = size - least;

    g_autoptr(FlxWriter) whole = flx_writer_new(FLX_CODE_MFM);
    g_autoptr(FlxWriter) writer = flx_writer_new(first_code(track));
    const Gaps *gaps = &all_gaps[writer->code][is_tight];
    const uint32_t index_size =
        (gaps->index_gap + gaps->id_zeros + sync_size(writer->code)) * ibm_slowdown(writer->code);
    if (spare >= 2 * index_size) {
        flx_writer_fill(writer, gaps->gap_byte, gaps->index_gap);
        flx_writer_fill(writer, 0, gaps->id_zeros);
        flx_writer_put_cells(writer, index_syncs[writer->code].cells,
                             index_syncs[writer->code].length);
        spare -= index_size;
    }
    flx_writer_fill(writer, gaps->gap_byte, gaps->first_gap);

    for (guint i = 0; i < track->sectors->len; i++) {
        const IbmSector *sector = ibm_track_sector(track, i);
        if (sector->code != writer->code) {
            flush(writer, whole);
            writer->code = sector->code;
            gaps = &all_gaps[writer->code][is_tight];
        }
        const uint32_t share = spare / (track->sectors->len + 1) / ibm_slowdown(writer->code);
        put_sector(writer, gaps, sector);
        flx_writer_fill(writer, gaps->gap_byte,
                        MIN(gaps->min_data_gap + share, gaps->max_data_gap));
    }
    const uint32_t slowdown = ibm_slowdown(writer->code);
    const uint32_t used = (whole->cells->len + writer->cells->len * slowdown) / 16;
    flx_writer_fill(writer, gaps->gap_byte, (size - used) / slowdown);
    flush(writer, whole);
    return flx_writer_to_flux(whole, density->cell_ns);
}

static GArray *encode_all(const GPtrArray *tracks, const IbmDensity *density)
{
    GArray *all = flx_track_fluxes_new();
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        const FlxTrackFlux flux = {track->cylinder, track->side, ibm_encode_flux(track, density)};
        g_array_append_val(all, flux);
    }
    return all;
}

GBytes *ibm_encode_scp(const GPtrArray *tracks, const IbmDensity *density)
{
    g_autoptr(GArray) all = encode_all(tracks, density);
    return flx_scp_write((const FlxTrackFlux *)(void *)all->data, all->len);
}

GBytes *ibm_encode_hfe(const GPtrArray *tracks, const IbmDensity *density)
{
    FlxCode code = FLX_CODE_FM;
    double cell_ns = tracks->len ? G_MAXDOUBLE : density->cell_ns;
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        cell_ns = MIN(cell_ns, ibm_track_density(track, density)->cell_ns);
        for (guint j = 0; j < track->sectors->len; j++) {
            if (ibm_track_sector(track, j)->code == FLX_CODE_MFM)
                code = FLX_CODE_MFM;
        }
    }
    g_autoptr(GArray) all = encode_all(tracks, density);
    return flx_hfe_write((const FlxTrackFlux *)(void *)all->data, all->len, code,
                         cell_ns * ibm_slowdown(code));
}
