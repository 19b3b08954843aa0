#include "shelf/seeds.h"

#include <string.h>

enum {
    WORD = 4,         /* bytes */
    FILTER_BITS = 21, /* one bit for each of so many hashes spares most look-ups */
    RARE = 6,         /* times on our own disk */
    COMMON_SEEDS = 2,
};

typedef struct {
    uint32_t link;
    bool is_rare;
} Seed;

struct FlxSeeds {
    const FlxPatient *patient;
    GHashTable *seeds; /* a word's hash to an array of Seed */
    GHashTable *sizes;
    uint8_t *filter;
    bool *covered;
};

/* Words that share a hash cost only a comparison. */
static uint32_t hash_word(const uint8_t *payload, uint32_t size, uint32_t offset)
{
    uint32_t word = 0;
    memcpy(&word, payload + offset, WORD);
    const uint64_t key = word | (uint64_t)(size * 8191U + offset) << 32;
    return (uint32_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15U >> 32);
}

static GHashTable *count_words(const FlxPatient *patient)
{
    GHashTable *counts = g_hash_table_new(NULL, NULL);
    for (guint link = 0; link < patient->sequence->len; link++) {
        const FlxSample *sample = &patient->samples[link];
        for (uint32_t i = 0; sample->bytes && i + WORD <= sample->record->size; i += WORD) {
            void *hash = GUINT_TO_POINTER(hash_word(sample->bytes, sample->record->size, i));
            const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, hash));
            g_hash_table_insert(counts, hash, GUINT_TO_POINTER(count + 1));
        }
    }
    return counts;
}

static void add_seed(const FlxSeeds *seeds, uint32_t hash, Seed seed)
{
    GArray *list = g_hash_table_lookup(seeds->seeds, GUINT_TO_POINTER(hash));
    if (!list) {
        list = g_array_new(FALSE, FALSE, sizeof(Seed));
        g_hash_table_insert(seeds->seeds, GUINT_TO_POINTER(hash), list);
    }
    g_array_append_val(list, seed);
    const uint32_t bit = hash >> (32 - FILTER_BITS);
    seeds->filter[bit / 8] |= (uint8_t)(1U << bit % 8);
}

typedef struct {
    uint32_t hash;
    guint count;
} Word;

/* A rare word may be rare because it was misread, so a sample with few has common ones as well:
 * the least common of each half. */
static void add_sample(const FlxSeeds *seeds, uint32_t link, GHashTable *counts)
{
    const FlxSample *sample = &seeds->patient->samples[link];
    const uint32_t size = sample->record->size;
    Word common[COMMON_SEEDS] = {{0}};
    uint32_t n_rare = 0;
    for (uint32_t i = 0; i + WORD <= size; i += WORD) {
        const uint8_t *doubt = sample->doubt + i;
        if (memchr(doubt, FLX_DOUBT_UNREAD, WORD))
            continue;
        const bool is_sure = !memchr(doubt, FLX_DOUBT_UNSURE, WORD);
        const bool is_padding = memcmp(sample->bytes + i, sample->bytes + i + 1, WORD - 1) == 0;
        Word word = {hash_word(sample->bytes, size, i), 0};
        word.count =
            is_padding ? G_MAXUINT
                       : GPOINTER_TO_UINT(g_hash_table_lookup(counts, GUINT_TO_POINTER(word.hash)));
        Word *least = &common[(uint64_t)i * COMMON_SEEDS / size];
        if (word.count <= RARE)
            add_seed(seeds, word.hash, (Seed){link, true});
        else if (is_sure && (!least->count || word.count < least->count))
            *least = word;
        n_rare += is_sure && word.count <= RARE;
        seeds->covered[link] |= is_sure;
    }
    const bool is_sound = flx_status_is_sound(sample->record->status);
    for (size_t i = 0; i < COMMON_SEEDS && n_rare <= (is_sound ? 0 : RARE); i++) {
        if (common[i].count)
            add_seed(seeds, common[i].hash, (Seed){link, false});
    }
    g_hash_table_add(seeds->sizes, GUINT_TO_POINTER(size));
}

FlxSeeds *flx_seeds_new(const FlxPatient *patient, const bool *wanted)
{
    FlxSeeds *seeds = g_new(FlxSeeds, 1);
    *seeds =
        (FlxSeeds){patient, g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref),
                   g_hash_table_new(NULL, NULL), g_malloc0((1U << FILTER_BITS) / 8),
                   g_new0(bool, patient->sequence->len)};
    g_autoptr(GHashTable) counts = count_words(patient);
    for (uint32_t link = 0; link < patient->sequence->len; link++) {
        if (wanted[link] && patient->samples[link].bytes)
            add_sample(seeds, link, counts);
    }
    return seeds;
}

void flx_seeds_free(FlxSeeds *seeds)
{
    g_hash_table_unref(seeds->seeds);
    g_hash_table_unref(seeds->sizes);
    g_free(seeds->filter);
    g_free(seeds->covered);
    g_free(seeds);
}

bool flx_seeds_cover(const FlxSeeds *seeds, uint32_t link)
{
    return seeds->covered[link];
}

/* A common word is no evidence, so what it finds must agree closely. */
static bool is_like(const FlxSample *sample, const uint8_t *payload, uint32_t size, bool is_rare)
{
    const uint32_t most = flx_status_is_sound(sample->record->status) ? 0
                          : is_rare                                   ? sample->n_sure / 3
                                                                      : sample->n_sure / 16 + 2;
    return sample->record->size == size && flx_sample_conflicts(sample, payload, most) <= most;
}

void flx_seeds_find(const FlxSeeds *seeds, const uint8_t *payload, uint32_t size, uint32_t *marks,
                    uint32_t mark, GArray *links)
{
    g_array_set_size(links, 0);
    if (!g_hash_table_contains(seeds->sizes, GUINT_TO_POINTER(size)))
        return;
    for (uint32_t offset = 0; offset + WORD <= size; offset += WORD) {
        const uint32_t hash = hash_word(payload, size, offset);
        const uint32_t bit = hash >> (32 - FILTER_BITS);
        const GArray *list = seeds->filter[bit / 8] >> bit % 8 & 1
                                 ? g_hash_table_lookup(seeds->seeds, GUINT_TO_POINTER(hash))
                                 : NULL;
        for (guint i = 0; list && i < list->len; i++) {
            const Seed seed = g_array_index(list, Seed, i);
            if (marks[seed.link] == mark)
                continue;
            const bool found =
                is_like(&seeds->patient->samples[seed.link], payload, size, seed.is_rare);
            if (found || seed.is_rare)
                marks[seed.link] = mark;
            if (found)
                g_array_append_val(links, seed.link);
        }
    }
}
