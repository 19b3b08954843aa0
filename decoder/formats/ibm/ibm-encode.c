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
    uint32_t zeros; /* before each mark; in FM the last of them is part of the mark's sync */
    FlxSync index_sync;
} Layout;

static const Layout layouts[] = {
    [FLX_CODE_MFM] = {0x4e, 80, 50, 22, 8, 84, 12, {0x5224522452245552, 64, 0xfc}},
    [FLX_CODE_FM] = {0xff, 40, 26, 11, 4, 27, 5, {0xaaaaf77a, 32, 0xfc}},
};

static const IbmDensity densities[] = {
    {2000, 6250},  /* 250 kbit/s at 300 rpm */
    {1000, 10416}, /* 500 kbit/s at 360 rpm */
    {1000, 12500}, /* 500 kbit/s at 300 rpm */
    {500, 25000},  /* 1 Mbit/s at 300 rpm */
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
    *track = (IbmTrack){cylinder, side, code, g_array_new(FALSE, FALSE, sizeof(IbmSector))};
    g_ptr_array_add(tracks, track);
    return track;
}

static IbmSector *sector_at(const IbmTrack *track, guint index)
{
    return &g_array_index(track->sectors, IbmSector, index);
}

IbmSector *ibm_track_add_sector(IbmTrack *track, int32_t number, const uint8_t *data, uint32_t size)
{
    IbmSector sector = {.data = data, .size = size};
    ibm_framing(track->code)
        ->make_id(&(FlxSectorId){track->cylinder, track->side, number, size}, sector.id);
    g_array_append_val(track->sectors, sector);
    return sector_at(track, track->sectors->len - 1);
}

static uint32_t mark_size(const Layout *layout)
{
    return layout->zeros + layout->index_sync.length / 16U;
}

/* Without the gap that follows it. */
static uint32_t sector_size(const Layout *layout, const IbmSector *sector)
{
    return 2 * (mark_size(layout) + IBM_CRC_SIZE) + IBM_ID_FIELDS + layout->id_gap + sector->size;
}

/* With the shortest gaps, and no index mark. */
static uint32_t least_size(const IbmTrack *track)
{
    const Layout *layout = &layouts[track->code];
    uint32_t size = layout->first_gap;
    for (guint i = 0; i < track->sectors->len; i++)
        size += sector_size(layout, sector_at(track, i)) + layout->min_data_gap;
    return size;
}

static uint32_t slowdown(FlxCode code)
{
    return code == FLX_CODE_FM ? 2 : 1;
}

const IbmDensity *ibm_choose_density(const GPtrArray *tracks, uint32_t min_size)
{
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        min_size = MAX(min_size, least_size(track) * slowdown(track->code));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(densities); i++) {
        if (densities[i].track_size >= min_size)
            return &densities[i];
    }
    return NULL;
}

static void put_mark(FlxWriter *writer, const FlxSync *sync)
{
    flx_writer_fill(writer, 0, layouts[writer->code].zeros);
    flx_writer_put_cells(writer, sync->cells, sync->length);
}

static void put_field(FlxWriter *writer, const FlxSync *sync, const uint8_t *bytes, size_t size,
                      bool unsound)
{
    const uint32_t crc = ibm_framing(writer->code)->check(sync->byte, bytes, size);
    uint8_t stored[IBM_CRC_SIZE];
    flx_put_be16(stored, unsound ? ~crc : crc);
    put_mark(writer, sync);
    flx_writer_put_bytes(writer, bytes, size);
    flx_writer_put_bytes(writer, stored, sizeof stored);
}

static void put_sector(FlxWriter *writer, const IbmSector *sector)
{
    const Layout *layout = &layouts[writer->code];
    const FlxFraming *framing = ibm_framing(writer->code);
    if (sector->absent) {
        flx_writer_fill(writer, layout->gap_byte, sector_size(layout, sector));
        return;
    }
    g_autofree uint8_t *zeros = sector->data ? NULL : g_malloc0(sector->size);
    put_field(writer, &framing->id_sync, sector->id, IBM_ID_FIELDS, false);
    flx_writer_fill(writer, layout->gap_byte, layout->id_gap);
    put_field(writer, &framing->data_syncs[sector->deleted], sector->data ? sector->data : zeros,
              sector->size, sector->unsound);
}

FlxFlux *ibm_encode_flux(const IbmTrack *track, const IbmDensity *density)
{
    const Layout *layout = &layouts[track->code];
    const uint32_t size = MAX(density->track_size / slowdown(track->code), least_size(track));
    const uint32_t index_size = layout->index_gap + mark_size(layout);
    uint32_t spare = size - least_size(track);

    g_autoptr(FlxWriter) writer = flx_writer_new(track->code);
    if (spare >= 2 * index_size) {
        flx_writer_fill(writer, layout->gap_byte, layout->index_gap);
        put_mark(writer, &layout->index_sync);
        spare -= index_size;
    }
    flx_writer_fill(writer, layout->gap_byte, layout->first_gap);

    const uint32_t gap =
        MIN(layout->min_data_gap + spare / (track->sectors->len + 1), layout->max_data_gap);
    for (guint i = 0; i < track->sectors->len; i++) {
        put_sector(writer, sector_at(track, i));
        flx_writer_fill(writer, layout->gap_byte, gap);
    }
    flx_writer_fill(writer, layout->gap_byte, size - writer->cells->len / 16);
    return flx_writer_to_flux(writer, density->cell_ns * slowdown(track->code));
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

/* An HFE has one rate, and FM fits MFM's cells. */
GBytes *ibm_encode_hfe(const GPtrArray *tracks, const IbmDensity *density)
{
    FlxCode code = FLX_CODE_FM;
    for (guint i = 0; i < tracks->len; i++) {
        if (((const IbmTrack *)tracks->pdata[i])->code == FLX_CODE_MFM)
            code = FLX_CODE_MFM;
    }
    g_autoptr(GArray) all = encode_all(tracks, density);
    return flx_hfe_write((const FlxTrackFlux *)(void *)all->data, all->len, code,
                         density->cell_ns * slowdown(code));
}
