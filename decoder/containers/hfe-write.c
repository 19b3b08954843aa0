#include "containers/hfe.h"
#include "containers/ticks.h"
#include "containers/write.h"
#include "model/bytes.h"

#include <string.h>

enum {
    ENCODING_MFM = 0,
    ENCODING_FM = 2,
    INTERFACE_SHUGART = 7,
    MAX_SIDE_CELLS = 8 * (UINT16_MAX / 2),
};

typedef struct {
    const FlxFlux *sides[FLX_WRITE_MAX_CYLINDER + 1][2];
    uint32_t cylinder_count;
    uint32_t side_count;
    double cell_ns;
    uint32_t stretch; /* drive emulators expect FM at twice its rate */
    uint32_t longest; /* in stored cells */
} Layout;

static uint32_t count_cells(const Layout *layout, uint32_t interval_ns)
{
    return layout->stretch * MAX(1, flx_ticks_to_ns(interval_ns, 1 / layout->cell_ns));
}

static uint32_t measure_side(const Layout *layout, const FlxFlux *flux)
{
    const FlxTurn turn = flux ? flx_flux_turn(flux, 0) : (FlxTurn){0};
    uint64_t cells = 0;
    for (uint32_t i = turn.first; i < turn.end; i++)
        cells += count_cells(layout, flux->intervals[i]);
    return (uint32_t)MIN(cells, MAX_SIDE_CELLS);
}

/* A drive emulator takes a stretch without transitions for weak bits, and plays noise there. So gap
 * cells follow the flux, which may be NULL, up to `length` bytes. */
static void put_side(const Layout *layout, const FlxFlux *flux, uint8_t *bytes, size_t length)
{
    const FlxTurn turn = flux ? flx_flux_turn(flux, 0) : (FlxTurn){0};
    uint64_t cell = 0;
    for (uint32_t i = turn.first;; i++) {
        cell += i < turn.end ? count_cells(layout, flux->intervals[i]) : 2 * layout->stretch;
        if (cell > 8 * (uint64_t)length)
            return;
        bytes[flx_hfe_byte_offset((size_t)(cell - 1) / 8)] |= (uint8_t)(1 << (cell - 1) % 8);
    }
}

static void put_cylinder(GByteArray *image, const Layout *layout, size_t cylinder)
{
    const FlxFlux *const *sides = layout->sides[cylinder];
    const uint32_t first = measure_side(layout, sides[0]);
    const uint32_t second = measure_side(layout, sides[1]);
    const uint32_t length = ((first || second ? MAX(first, second) : layout->longest) + 7) / 8;
    uint8_t *entry = image->data + HFE_BLOCK + cylinder * HFE_TABLE_ENTRY;
    flx_put_le16(entry, image->len / HFE_BLOCK);
    flx_put_le16(entry + 2, 2 * length);

    const size_t blocks = (length + HFE_SIDE_BYTES - 1) / HFE_SIDE_BYTES;
    uint8_t *bytes = flx_bytes_grow(image, blocks * HFE_BLOCK, 0);
    for (size_t side = 0; side < 2; side++)
        put_side(layout, sides[side], bytes + side * HFE_SIDE_BYTES, blocks * HFE_SIDE_BYTES);
}

static void put_header(uint8_t *header, const Layout *layout, FlxCode code)
{
    const double stored_cell_ns = layout->cell_ns / layout->stretch;
    const double rpm = 60e9 / (MAX(layout->longest, 1) * stored_cell_ns);
    memset(header, 0, HFE_HEADER);
    memcpy(header, HFE_SIGNATURE_1, sizeof HFE_SIGNATURE_1); /* Its NUL is revision 0. */
    header[HFE_CYLINDERS] = (uint8_t)layout->cylinder_count;
    header[HFE_SIDES] = (uint8_t)layout->side_count;
    header[HFE_ENCODING] = code == FLX_CODE_FM ? ENCODING_FM : ENCODING_MFM;
    header[HFE_INTERFACE] = INTERFACE_SHUGART;
    flx_put_le16(header + HFE_RATE, (uint32_t)lround(HFE_CELL_NS_AT_UNIT_RATE / stored_cell_ns));
    flx_put_le16(header + HFE_RPM, (uint32_t)lround(fmin(rpm, UINT16_MAX)));
    flx_put_le16(header + HFE_TABLE_BLOCK, 1);
}

GBytes *flx_hfe_write(const FlxTrackFlux *tracks, size_t count, FlxCode code, double cell_ns)
{
    g_return_val_if_fail(cell_ns > 0, NULL);
    Layout layout = {.side_count = 1, .cell_ns = cell_ns, .stretch = code == FLX_CODE_FM ? 2 : 1};
    for (size_t i = 0; i < count; i++) {
        const FlxTrackFlux *track = &tracks[i];
        if (!flx_track_flux_fits(track))
            continue;
        const uint32_t cells = measure_side(&layout, track->flux);
        layout.sides[track->cylinder][track->side] = track->flux;
        layout.cylinder_count = MAX(layout.cylinder_count, (uint32_t)track->cylinder + 1);
        layout.side_count = MAX(layout.side_count, (uint32_t)track->side + 1);
        layout.longest = MAX(layout.longest, cells);
    }

    GByteArray *image = g_byte_array_new();
    put_header(flx_bytes_grow(image, 2 * (size_t)HFE_BLOCK, UINT8_MAX), &layout, code);
    for (size_t cylinder = 0; cylinder < layout.cylinder_count; cylinder++)
        put_cylinder(image, &layout, cylinder);
    return g_byte_array_free_to_bytes(image);
}
