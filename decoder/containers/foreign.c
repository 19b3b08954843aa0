#include "containers/foreign.h"

#include "model/build.h"

#include <math.h>
#include <string.h>

enum { MAX_RUNS = 64, SAMPLES = 4, LEAST_HITS = 5, MAX_INTERVALS = 200000 };

/* Each pattern is the end of a sync and the start of a sector's header. */
static const struct {
    const char *name;
    const char *cells;
} machines[] = {
    /* AAAA 4489 4489, and the odd bits of the format byte FF. */
    {"an Amiga floppy", "1010101010101010"
                        "0100010010001001"
                        "0100010010001001"
                        "01010101"},
    /* Two self-syncing FF, then D5 AA 96 or D5 AA B5. */
    {"an Apple II or Macintosh GCR floppy", "1111111100"
                                            "11111111"
                                            "00"
                                            "11010101"
                                            "10101010"
                                            "1001011"},
    {"an Apple II or Macintosh GCR floppy", "1111111100"
                                            "11111111"
                                            "11010101"
                                            "10101010"
                                            "1001011"},
    {"an Apple II floppy of 13 sectors", "11010101"
                                         "10101010"
                                         "10110101"},
    /* A run of ones, then 08 or 07 in GCR. */
    {"a Commodore GCR floppy", "111111111111111111111111"
                               "0101001001"},
    {"a Victor 9000 or Sirius floppy", "111111111111111111111111"
                                       "0101010111"},
};

uint32_t flx_flux_count_pattern(const FlxFlux *flux, const char *cells)
{
    const double tolerance = 0.3; /* cells */
    uint32_t runs[MAX_RUNS];
    uint32_t count = 0;
    for (const char *at = cells; at[1] && count < MAX_RUNS; at += runs[count++])
        runs[count] = (uint32_t)strspn(at + 1, "0") + 1;

    const double length = (double)strlen(cells) - 1;
    uint64_t window_ns = flx_flux_duration_ns(flux, 0, count);
    uint32_t hits = 0;
    for (uint32_t first = 0; first + count < MIN(flux->count, MAX_INTERVALS); first++) {
        const double cell_ns = (double)window_ns / length;
        uint32_t left = count;
        while (left && fabs(flux->intervals[first + left - 1] - runs[left - 1] * cell_ns) <
                           tolerance * cell_ns)
            left--;
        hits += !left;
        window_ns = window_ns + flux->intervals[first + count] - flux->intervals[first];
    }
    return hits;
}

/* Each sector has a hole of its own, and the index one more between two of them. */
static bool is_hard_sectored(const FlxFlux *flux)
{
    const double longest_sector_ns = 25e6;
    const double shortest_sector_ns = 4e6;
    const guint pulses = flux->index->len;
    const double mean_ns = (double)flx_flux_duration_ns(flux, 0, flux->count) / MAX(pulses, 1);
    return pulses >= 10 && mean_ns > shortest_sector_ns && mean_ns < longest_sector_ns;
}

static const char *name_flux(const FlxFlux *flux, const FlxFormat *const *formats)
{
    for (; *formats; formats++) {
        const char *name = (*formats)->name_relative ? (*formats)->name_relative(flux) : NULL;
        if (name)
            return name;
    }
    const char *name = NULL;
    uint32_t most = LEAST_HITS - 1;
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        const uint32_t hits = flx_flux_count_pattern(flux, machines[i].cells);
        name = hits > most ? machines[i].name : name;
        most = MAX(most, hits);
    }
    if (!name && is_hard_sectored(flux))
        return "a hard-sectored floppy, such as a North Star’s or a Heathkit’s";
    return name;
}

void flx_name_foreign_flux(FlxDisk *disk, const FlxFormat *const *formats)
{
    const guint samples = MIN(disk->captures->len, SAMPLES);
    const char *name = NULL;
    for (guint i = 0; !name && i < samples; i++) {
        g_autoptr(FlxFlux) flux =
            flx_capture_unpack(disk->captures->pdata[(size_t)i * disk->captures->len / samples]);
        name = flux ? name_flux(flux, formats) : NULL;
    }
    for (guint i = 0; name && i < disk->findings->len; i++) {
        FlxFinding *finding = disk->findings->pdata[i];
        if (!g_str_equal(finding->code, "foreign-flux"))
            continue;
        g_free(finding->message);
        finding->message = g_strdup_printf("Its flux looks like that of %s, which Fluxlens does "
                                           "not read. Its timing histogram can still be viewed.",
                                           name);
    }
}
