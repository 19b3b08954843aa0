/* A logic analyser's capture of a drive's two data lines, as sigrok and PulseView save it. Its
 * samples are too many to unpack twice, so the input keeps the two tracks' edges instead. */
#include "formats/microdrive/signal/mdv-scan.h"
#include "formats/microdrive/signal/mdv-session.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"
#include "model/fail.h"

#include <string.h>

extern const FlxContainer flx_container_sigrok;

enum {
    ZIP_NAME_LENGTH = 26, /* offsets in a member's local header */
    ZIP_NAME = 30,
    SURVEYED_EDGES = 1 << 19, /* of each channel, to find the tracks by: some three seconds */
};

/* In Hz. Below the first, a cell has under two samples. */
#define LOWEST_RATE 4e5
#define HIGHEST_RATE 1e9

typedef struct {
    MdvChannel lanes[MDV_LANES];
    double tick_ns;
    GArray *index; /* as in FlxFlux */
} Packed;

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    static const char FIRST_MEMBER[] = "version";
    const size_t length = sizeof FIRST_MEMBER - 1;
    const char *dot = strrchr(name, '.');
    const bool is_named = dot && g_ascii_strcasecmp(dot, ".sr") == 0;
    if (size < ZIP_NAME + length || memcmp(bytes, "PK\3\4", 4) != 0)
        return is_named ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
    return is_named || (flx_le16(bytes + ZIP_NAME_LENGTH) == length &&
                        memcmp(bytes + ZIP_NAME, FIRST_MEMBER, length) == 0)
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

/* "24 MHz", "24M" or "24000000"; 0 for anything else. */
static double parse_rate(const char *text)
{
    static const char prefixes[] = "kmg";
    char *end = NULL;
    double rate = g_ascii_strtod(text, &end);
    end += strspn(end, " ");
    const char *prefix = *end ? strchr(prefixes, g_ascii_tolower(*end)) : NULL;
    for (const char *each = prefixes; prefix && each <= prefix; each++)
        rate *= 1000;
    end += prefix != NULL;
    return rate > 0 && (!*end || g_ascii_strcasecmp(end, "Hz") == 0) ? rate : 0;
}

/* Gives 0 for a rate that is yet to be found. */
static bool choose_rate(const MdvSession *session, const char *given, double *rate, GError **error)
{
    g_autofree char *stored = mdv_session_value(session, "samplerate");
    *rate = given ? parse_rate(given) : stored ? parse_rate(stored) : 0;
    if (given && *rate <= 0) {
        return flx_fail(session->file->name, error, FLX_ERROR_INVALID,
                        "cannot be read at a sample rate of “%s”: give one such as 24MHz.", given);
    }
    if (*rate > 0 && (*rate < LOWEST_RATE || *rate > HIGHEST_RATE)) {
        return flx_fail(session->file->name, error, FLX_ERROR_UNSUPPORTED,
                        "was sampled at %g MHz. A Microdrive's signal needs from %g to %g MHz.",
                        *rate / 1e6, LOWEST_RATE / 1e6, HIGHEST_RATE / 1e6);
    }
    return true;
}

static int32_t find_channel(const MdvSession *session, const char *word, uint32_t count)
{
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(word, 10, 0, count - 1, &number, NULL))
        return (int32_t)number;
    for (uint32_t i = 0; i < count; i++) {
        g_autofree char *key = g_strdup_printf("probe%u", i + 1);
        g_autofree char *name = mdv_session_value(session, key);
        if (g_strcmp0(name, word) == 0)
            return (int32_t)i;
    }
    return FLX_NONE;
}

static bool prepare(const MdvSession *session, const char *given, MdvSamples *samples,
                    GError **error)
{
    g_autofree char *stored = mdv_session_value(session, "unitsize");
    guint64 unit_size = 1;
    if (stored &&
        !g_ascii_string_to_unsigned(stored, 10, 1, MDV_MOST_UNIT_SIZE, &unit_size, NULL)) {
        return flx_fail(session->file->name, error, FLX_ERROR_UNSUPPORTED,
                        "has samples of “%s” bytes; from 1 to %d can be read.", stored,
                        MDV_MOST_UNIT_SIZE);
    }
    samples->unit_size = (uint32_t)unit_size;
    samples->wanted = given ? 0 : UINT32_MAX;

    const uint32_t count = MIN(8 * samples->unit_size, MDV_MOST_CHANNELS);
    g_auto(GStrv) words = g_strsplit(given ? given : "", ",", MDV_LANES);
    for (char **word = words; *word; word++) {
        const int32_t channel = find_channel(session, g_strstrip(*word), count);
        samples->wanted |= channel == FLX_NONE ? 0 : 1U << channel;
    }
    if (given && __builtin_popcount(samples->wanted) != MDV_LANES) {
        return flx_fail(session->file->name, error, FLX_ERROR_INVALID,
                        "has no two channels called “%s”. Give their names, or numbers from 0 to "
                        "%u, with a comma between them.",
                        given, count - 1);
    }
    return true;
}

/* The tracks are the two channels whose preambles follow each other, track 1's first. Failing
 * that, they are those with the most preambles, or edges. Gives the cell in samples, or 0. */
static double find_tracks(const MdvSamples *samples, uint32_t tracks[MDV_LANES])
{
    const double tick_ns = 64; /* any will do */
    GArray *syncs[MDV_MOST_CHANNELS];
    for (size_t i = 0; i < MDV_MOST_CHANNELS; i++) {
        g_autoptr(FlxFlux) flux =
            mdv_channel_unpack(&samples->channels[i], tick_ns, SURVEYED_EDGES);
        syncs[i] = mdv_find_syncs(flux);
    }
    double best = -1;
    for (uint32_t a = 0; a < MDV_MOST_CHANNELS; a++) {
        for (uint32_t b = 0; b < MDV_MOST_CHANNELS; b++) {
            const double edges = 2.0 * samples->channels[a].count + samples->channels[b].count;
            const uint32_t following = mdv_count_following(syncs[a], syncs[b]);
            const double score =
                following ? 1e15 * following : 1e8 * (2 * syncs[a]->len + syncs[b]->len) + edges;
            if (a != b && score > best) {
                best = score;
                tracks[0] = a;
                tracks[1] = b;
            }
        }
    }
    const double cell = mdv_syncs_cell(syncs[tracks[0]]) / tick_ns;
    for (size_t i = 0; i < MDV_MOST_CHANNELS; i++)
        g_array_unref(syncs[i]);
    return cell;
}

static FlxFlux *unpack_lanes(const Packed *packed)
{
    FlxFlux *flux = mdv_channel_unpack(&packed->lanes[0], packed->tick_ns, UINT32_MAX);
    if (packed->lanes[1].count)
        flux->next_lane = mdv_channel_unpack(&packed->lanes[1], packed->tick_ns, UINT32_MAX);
    g_array_append_vals(flux->index, packed->index->data, packed->index->len);
    if (packed->lanes[0].is_full || packed->lanes[1].is_full)
        flx_flux_warn(flux, "It is longer than the limit for one read, so only its start is used.");
    return flux;
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    return unpack_lanes(g_bytes_get_data(capture->packed, NULL));
}

/* A tape has no index hole. The start of sector 0 serves as one. */
static void find_index(Packed *packed)
{
    g_autoptr(FlxFlux) flux = unpack_lanes(packed);
    g_autoptr(MdvSignal) signal = mdv_signal_new(flux, 0);
    g_autoptr(MdvScan) scan = mdv_scan_new(signal);
    for (guint i = 0; i < scan->loop_starts->len; i++) {
        const double start_ns = g_array_index(scan->loop_starts, double, i) + signal->cell_ns;
        double edge_ns = 0;
        const uint32_t edge = mdv_lane_seek(&signal->lanes[0], start_ns, &edge_ns);
        const bool is_in_gap = start_ns - edge_ns > 4 * signal->cell_ns;
        flx_flux_add_index(flux, MIN(edge + is_in_gap, flux->count));
    }
    g_array_append_vals(packed->index, flux->index->data, flux->index->len);
}

static void free_packed(void *data)
{
    Packed *packed = data;
    for (size_t lane = 0; lane < MDV_LANES; lane++)
        g_free(packed->lanes[lane].bytes);
    g_array_unref(packed->index);
    g_free(packed);
}

static void add_capture(const FlxSourceFile *file, FlxInput *input, MdvSamples *samples,
                        const uint32_t *tracks, double rate)
{
    Packed *packed = g_new(Packed, 1);
    *packed = (Packed){.tick_ns = 1e9 / rate, .index = g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        packed->lanes[lane] = samples->channels[tracks[lane]];
        samples->channels[tracks[lane]].bytes = NULL;
        input->transitions += packed->lanes[lane].count;
    }
    for (size_t i = 0; i < MDV_MOST_CHANNELS; i++)
        g_clear_pointer(&samples->channels[i].bytes, g_free);
    find_index(packed);

    FlxCapture *capture = flx_input_add_capture(input, file, &flx_container_sigrok, 0, 0);
    capture->packed = g_bytes_new_with_free_func(packed, sizeof *packed, free_packed, packed);
    g_ptr_array_add(input->packed, capture->packed);
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    g_autoptr(MdvSession) session = mdv_session_open(file, error);
    g_auto(MdvSamples) samples = {0};
    double rate = 0;
    if (!session || !choose_rate(session, input->sample_rate, &rate, error) ||
        !prepare(session, input->channels, &samples, error) ||
        !mdv_session_read(session, &samples, error))
        return false;

    uint32_t tracks[MDV_LANES] = {0, 1};
    const double cell = find_tracks(&samples, tracks);
    if (!samples.channels[tracks[0]].count) {
        return flx_fail(file->name, error, FLX_ERROR_EMPTY, "holds no signal: %s ever changes.",
                        input->channels ? "neither of those channels" : "no channel");
    }
    if (rate <= 0) {
        rate = cell * 1e9 / MDV_CELL_NS;
        if (rate < LOWEST_RATE || rate > HIGHEST_RATE) {
            return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                            "states no sample rate, and has no Microdrive's signal to tell it by.");
        }
        flx_findings_add(input->findings, FLX_SEVERITY_NOTE, "assumed-rate", flx_place_of_disk(),
                         "“%s” states no sample rate. It is taken as %.2f MHz, at which the tape "
                         "runs at a QL's speed.",
                         file->name, rate / 1e6);
    }
    if (session->damage) {
        flx_findings_add(input->findings, FLX_SEVERITY_WARNING, "truncated-file",
                         flx_place_of_disk(), "“%s” %s. The rest was read.", file->name,
                         session->damage);
    }
    if (!input->channels && samples.channels[tracks[1]].count &&
        (tracks[0] != 0 || tracks[1] != 1)) {
        flx_findings_add(input->findings, FLX_SEVERITY_NOTE, "found-channels", flx_place_of_disk(),
                         "In “%s”, channel %u is taken as track 1 and channel %u as track 2.",
                         file->name, tracks[0], tracks[1]);
    }
    add_capture(file, input, &samples, tracks, rate);
    return true;
}

const FlxContainer flx_container_sigrok = {
    .name = "sigrok capture",
    .probe = probe,
    .list = list,
    .unpack = unpack,
    .format = "microdrive",
};
