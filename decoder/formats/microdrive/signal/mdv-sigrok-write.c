#include "formats/microdrive/signal/mdv-recording.h"
#include "model/bytes.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum { CHUNK_BYTES = 4 << 20 }; /* as sigrok writes them */

static la_ssize_t append(G_GNUC_UNUSED struct archive *writer, void *file, const void *bytes,
                         size_t size)
{
    g_byte_array_append(file, bytes, (guint)size);
    return (la_ssize_t)size;
}

static void add_member(struct archive *writer, const char *name, const void *bytes, size_t size)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_perm(entry, 0644);
    archive_entry_set_size(entry, (la_int64_t)size);
    archive_write_header(writer, entry);
    archive_write_data(writer, bytes, size);
    archive_entry_free(entry);
}

static void add_metadata(struct archive *writer, const MdvAnalyser *analyser, uint32_t unit_size)
{
    const uint32_t megahertz = 1000000;
    g_autoptr(GString) text = g_string_new("[global]\nsigrok version=0.5.2\n\n[device 1]\n");
    g_string_append_printf(text, "capturefile=logic-1\ntotal probes=%u\n", 8 * unit_size);
    if (!analyser->omits_rate && analyser->rate_hz % megahertz)
        g_string_append_printf(text, "samplerate=%u Hz\n", analyser->rate_hz);
    else if (!analyser->omits_rate)
        g_string_append_printf(text, "samplerate=%u MHz\n", analyser->rate_hz / megahertz);
    g_string_append(text, "total analog=0\n");
    for (uint32_t channel = 0; channel < 8 * unit_size; channel++)
        g_string_append_printf(text, "probe%u=D%u\n", channel + 1, channel);
    g_string_append_printf(text, "unitsize=%u\n", unit_size);
    add_member(writer, "version", "2", 1);
    add_member(writer, "metadata", text->str, text->len);
}

typedef struct {
    const MdvRecording *recording;
    const MdvAnalyser *analyser;
    uint32_t unit_size;
    guint next[MDV_LANES];
    uint32_t levels;
} Sampler;

/* The first sample that shows a lane's next edge. */
static uint64_t next_sample(const Sampler *sampler, size_t lane)
{
    const GArray *edges = sampler->recording->edges[lane];
    if (sampler->next[lane] == edges->len)
        return UINT64_MAX;
    const double time_ns = MAX(g_array_index(edges, double, sampler->next[lane]), 0);
    return (uint64_t)(time_ns * (sampler->analyser->rate_hz / 1e9)) + 1;
}

static void sample(Sampler *sampler, uint64_t first, uint64_t end, uint8_t *chunk)
{
    for (uint64_t at = first; at < end;) {
        const uint64_t samples[] = {next_sample(sampler, 0), next_sample(sampler, 1)};
        const size_t lane = samples[1] < samples[0];
        const uint64_t stop = CLAMP(samples[lane], at, end);
        if (sampler->unit_size == 1)
            memset(chunk + (at - first), (int)sampler->levels, (size_t)(stop - at));
        for (uint64_t i = at; sampler->unit_size > 1 && i < stop; i++)
            flx_put_le16(chunk + 2 * (i - first), sampler->levels);
        at = stop;
        if (stop < end) {
            sampler->levels ^= 1U << sampler->analyser->channels[lane];
            sampler->next[lane]++;
        }
    }
}

GBytes *mdv_write_sigrok(const MdvRecording *recording, const MdvAnalyser *analyser)
{
    const uint32_t unit_size = MAX(analyser->channels[0], analyser->channels[1]) / 8 + 1;
    GByteArray *file = g_byte_array_new();
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_set_format_option(writer, "zip", "compression-level", "2");
    archive_write_set_bytes_in_last_block(writer, 1);
    archive_write_open(writer, file, NULL, append, NULL);
    add_metadata(writer, analyser, unit_size);

    const uint64_t total = (uint64_t)(recording->length_ns * (analyser->rate_hz / 1e9));
    const uint64_t step = CHUNK_BYTES / unit_size;
    g_autofree uint8_t *chunk = g_malloc((size_t)MIN(total + 1, step) * unit_size);
    Sampler sampler = {recording, analyser, unit_size, {0}, 0};
    uint32_t number = 0;
    for (uint64_t first = 0; first < total; first += step) {
        const uint64_t end = MIN(first + step, total);
        g_autofree char *name = g_strdup_printf("logic-1-%u", ++number);
        sample(&sampler, first, end, chunk);
        add_member(writer, name, chunk, (size_t)(end - first) * unit_size);
    }
    archive_write_free(writer);
    return g_byte_array_free_to_bytes(file);
}
