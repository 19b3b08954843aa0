/* Versions are aligned on the words that occur only once in the first file: each is grown into a
 * run of equal bytes, and the longest series of runs that is in order in both files is kept. */
#include "analysis/compare-content.h"

#include "analysis/soundness.h"

#include <string.h>

enum {
    WORD = 8, /* bytes */
    SAMPLES = 32,
    FIRST_SAMPLES = 12, /* if none of these is found, the rest are not tried */
    SAMPLE_STRIDE = 13, /* so that they are spread over the file */
    LEAST_RUN = 12,
    MOST_RUNS = 4000,
    LEAST_START = 32, /* distinctive bytes, for a file to be taken for the start of another */
};

#define REPEATED 0x80000000U

typedef struct {
    const FlxFile *file;
    const uint8_t *bytes;
    size_t size;
    uint8_t *worth; /* FlxByteWorth */
} Content;

struct FlxProfile {
    Content content;
    uint32_t *slots; /* a word's offset plus one, with REPEATED if it has others; 0 is free */
    unsigned bits;
    uint8_t *filter; /* a bit for each of eight times as many hashes; it stays in the cache */
};

static Content content_of(const FlxFile *file)
{
    Content content = {.file = file};
    content.bytes = g_bytes_get_data(file->data, &content.size);
    return content;
}

static size_t hash_word(const FlxProfile *profile, const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, WORD);
    return (size_t)(word * 0x9e3779b97f4a7c15U >> (64 - 3 - profile->bits));
}

static uint32_t *find_slot(const FlxProfile *profile, const uint8_t *bytes, size_t hash)
{
    const size_t mask = ((size_t)1 << profile->bits) - 1;
    for (size_t at = hash / 8;; at++) {
        uint32_t *slot = &profile->slots[at & mask];
        if (!*slot || memcmp(profile->content.bytes + (*slot & ~REPEATED) - 1, bytes, WORD) == 0)
            return slot;
    }
}

/* What the word's slot holds. */
static uint32_t look_up(const FlxProfile *profile, const uint8_t *bytes)
{
    const size_t hash = hash_word(profile, bytes);
    return profile->filter[hash / 8] >> hash % 8 & 1 ? *find_slot(profile, bytes, hash) : 0;
}

FlxProfile *flx_profile_new(const FlxFile *file)
{
    FlxProfile *profile = g_new(FlxProfile, 1);
    profile->content = content_of(file);
    profile->content.worth = flx_file_byte_worth(file);
    const size_t indexed = MIN(profile->content.size, REPEATED / 2);
    profile->bits = g_bit_storage(indexed) + 1;
    profile->slots = g_new0(uint32_t, (size_t)1 << profile->bits);
    profile->filter = g_malloc0((size_t)1 << profile->bits);
    for (size_t i = 0; i + WORD <= indexed; i++) {
        const size_t hash = hash_word(profile, profile->content.bytes + i);
        uint32_t *slot = find_slot(profile, profile->content.bytes + i, hash);
        profile->filter[hash / 8] |= (uint8_t)(1U << hash % 8);
        *slot = *slot ? *slot | REPEATED : (uint32_t)i + 1;
    }
    return profile;
}

void flx_profile_free(FlxProfile *profile)
{
    if (!profile)
        return;
    g_free(profile->content.worth);
    g_free(profile->slots);
    g_free(profile->filter);
    g_free(profile);
}

/* Whether enough samples of `b` occur anywhere in the profile's file, or nearly so in step. */
static bool may_resemble(const FlxProfile *profile, const Content *b)
{
    const Content *a = &profile->content;
    const size_t span = MIN(b->size, a->size + a->size / 2);
    if (span < SAMPLES * WORD)
        return true;
    unsigned taken = 0;
    unsigned found = 0;
    for (size_t i = 0; i < SAMPLES && (found || taken < FIRST_SAMPLES); i++) {
        const size_t at = (span - WORD) * (i * SAMPLE_STRIDE % SAMPLES) / (SAMPLES - 1);
        const bool is_within = at + WORD <= a->size;
        unsigned distinctive = 0;
        unsigned equal = 0;
        for (size_t j = at; j < at + WORD; j++) {
            distinctive += flx_is_distinctive(b->bytes, j);
            equal += is_within && a->bytes[j] == b->bytes[j];
        }
        if (distinctive < WORD / 2 || (is_within && a->worth[at] >= FLX_BYTE_ABSENT))
            continue;
        taken++;
        found += equal > WORD / 2 || look_up(profile, b->bytes + at);
    }
    return found * 5 + 2 >= taken;
}

/* Of distinctive bytes, but for `differing` and `unsound`. */
typedef struct {
    size_t agreeing;
    size_t disagreeing;
    size_t unknown;
    size_t differing;
    size_t unsound;
} Tally;

static void tally_in_step(Tally *tally, const Content *a, size_t i, const Content *b, size_t j,
                          size_t length)
{
    Tally sum = *tally;
    for (const size_t end = i + length; i < end; i++, j++) {
        const uint8_t worth = MAX(a->worth[i], b->worth[j]);
        const bool is_sound = worth == FLX_BYTE_SOUND;
        if (a->bytes[i] == b->bytes[j] && worth < FLX_BYTE_ABSENT) {
            sum.agreeing += flx_is_distinctive(a->bytes, i);
        } else {
            const bool counts = flx_is_distinctive(a->bytes, i) || flx_is_distinctive(b->bytes, j);
            sum.differing += is_sound;
            sum.disagreeing += is_sound && counts;
            sum.unknown += !is_sound && counts;
        }
        sum.unsound += !is_sound;
    }
    *tally = sum;
}

static size_t count_distinctive(const Content *content, FlxRange range)
{
    size_t count = 0;
    for (size_t i = range.offset; i < range.offset + range.length; i++)
        count += flx_is_distinctive(content->bytes, i);
    return count;
}

/* Damage says nothing either way, but a little that agrees does not vouch for much that is lost. */
static double share_of(const Tally *tally, double unmatched)
{
    const double agreeing = (double)tally->agreeing;
    const double whole =
        agreeing + (double)tally->disagreeing + unmatched + (double)tally->unknown / 8;
    return whole > 0 ? agreeing / whole : 0;
}

/* Where an inferred file ends is a guess, so what lies past a perfect match weighs little. */
static FlxResemblance compare_in_step(const Content *a, const Content *b)
{
    const size_t common = MIN(a->size, b->size);
    const Content *longer = a->size > common ? a : b;
    Tally tally = {0};
    tally_in_step(&tally, a, 0, b, 0, common);
    const bool is_start = (a->file->inferred || b->file->inferred) && !tally.differing &&
                          tally.agreeing >= LEAST_START;
    const double rest =
        (double)count_distinctive(longer, (FlxRange){common, longer->size - common});
    return (FlxResemblance){.share = share_of(&tally, is_start ? rest / 10 : rest),
                            .differing = tally.differing,
                            .unsound = tally.unsound};
}

typedef struct {
    size_t a;
    size_t b;
    size_t length;
    size_t total;   /* of the best series that ends with it */
    guint previous; /* in that series */
} Run;

/* The first, which may be empty, is at the start of both files. */
static GArray *find_runs(const FlxProfile *profile, const Content *b)
{
    const Content *a = &profile->content;
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    size_t taken = 0;
    for (size_t j = 0; !runs->len || (j + WORD <= b->size && runs->len < MOST_RUNS);) {
        const uint32_t slot = runs->len ? look_up(profile, b->bytes + j) : 1;
        Run run = {.a = (size_t)slot - 1, .b = j};
        const bool is_unique = slot && !(slot & REPEATED);
        while (is_unique && run.a && run.b > taken && a->bytes[run.a - 1] == b->bytes[run.b - 1]) {
            run.a--;
            run.b--;
        }
        while (is_unique && run.a + run.length < a->size && run.b + run.length < b->size &&
               a->bytes[run.a + run.length] == b->bytes[run.b + run.length])
            run.length++;
        if (run.length >= LEAST_RUN || !runs->len) {
            g_array_append_val(runs, run);
            j = taken = run.b + run.length;
        } else {
            j++;
        }
    }
    return runs;
}

/* How much of a run lies after an earlier one's end in the first file. */
static size_t length_after(const Run *run, const Run *earlier)
{
    const size_t start = MAX(run->a, earlier->a + earlier->length);
    return run->a + run->length > start ? run->a + run->length - start : 0;
}

/* Gives the last of the longest series. */
static guint link_runs(GArray *array)
{
    Run *runs = (Run *)(void *)array->data;
    guint best = 0;
    runs[0].total = runs[0].length;
    for (guint i = 1; i < array->len; i++) {
        for (guint j = 0; j < i; j++) {
            const size_t length = j && !runs[j].total ? 0 : length_after(&runs[i], &runs[j]);
            if (length && runs[j].total + length > runs[i].total) {
                runs[i].total = runs[j].total + length;
                runs[i].previous = j;
            }
        }
        best = runs[i].total > runs[best].total ? i : best;
    }
    return best;
}

/* What lies between the runs, in order. */
static GArray *find_changes(const FlxProfile *profile, const Content *b)
{
    const Content *a = &profile->content;
    g_autoptr(GArray) runs = find_runs(profile, b);
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(FlxDifference));
    size_t a_end = a->size;
    size_t b_end = b->size;
    for (guint i = link_runs(runs);;) {
        const Run *run = &g_array_index(runs, Run, i);
        const size_t a_start = run->a + run->length;
        const size_t b_start = run->b + run->length;
        while (a_end > a_start && b_end > b_start && a->bytes[a_end - 1] == b->bytes[b_end - 1]) {
            a_end--;
            b_end--;
        }
        const FlxDifference change = {{a_start, a_end - a_start}, {b_start, b_end - b_start}};
        if (change.first.length || change.second.length)
            g_array_prepend_val(changes, change);
        if (!i)
            return changes;
        i = run->previous;
        const size_t length = length_after(run, &g_array_index(runs, Run, i));
        a_end = a_start - length;
        b_end = b_start - length;
    }
}

static FlxResemblance compare_aligned(const Content *a, const Content *b, const GArray *changes)
{
    Tally tally = {0};
    FlxResemblance result = {0};
    size_t unmatched = 0;
    size_t i = 0;
    size_t j = 0;
    for (guint n = 0; n < changes->len; n++) {
        const FlxDifference change = g_array_index(changes, FlxDifference, n);
        if (change.first.length == change.second.length)
            continue;
        tally_in_step(&tally, a, i, b, j, change.first.offset - i);
        unmatched += MAX(count_distinctive(a, change.first), count_distinctive(b, change.second));
        result.differing += MAX(change.first.length, change.second.length);
        i = change.first.offset + change.first.length;
        j = change.second.offset + change.second.length;
        result.shifted |= i < a->size;
    }
    tally_in_step(&tally, a, i, b, j, a->size - i);
    result.share = share_of(&tally, (double)unmatched);
    result.differing += tally.differing;
    result.unsound = tally.unsound;
    return result;
}

/* Sets `changes` when the aligned comparison is the better one. */
static FlxResemblance compare(const FlxProfile *profile, const Content *b, GArray **changes)
{
    const Content *a = &profile->content;
    const FlxResemblance in_step = compare_in_step(a, b);
    if (in_step.differing < LEAST_RUN)
        return in_step;
    g_autoptr(GArray) found = find_changes(profile, b);
    const FlxResemblance aligned = compare_aligned(a, b, found);
    if (!aligned.shifted || aligned.share <= in_step.share)
        return in_step;
    *changes = g_steal_pointer(&found);
    return aligned;
}

static bool is_all_read(const Content *content)
{
    return !memchr(content->worth, FLX_BYTE_ABSENT, content->size) &&
           !memchr(content->worth, FLX_BYTE_UNREAD, content->size);
}

FlxResemblance flx_profile_compare(const FlxProfile *profile, const FlxFile *other)
{
    enum { MOST_GROWTH = 10 };
    const Content *a = &profile->content;
    Content b = content_of(other);
    if (!a->size || !b.size || MAX(a->size, b.size) / MOST_GROWTH > MIN(a->size, b.size))
        return (FlxResemblance){0};
    const bool is_equal = a->size == b.size && memcmp(a->bytes, b.bytes, b.size) == 0;
    if (is_equal && a->file->status < FLX_FILE_GUESSED && other->status < FLX_FILE_GUESSED)
        return (FlxResemblance){.share = 1, .identical = true};
    if (!is_equal && !may_resemble(profile, &b))
        return (FlxResemblance){0};

    g_autofree uint8_t *worth = flx_file_byte_worth(other);
    g_autoptr(GArray) changes = NULL;
    b.worth = worth;
    FlxResemblance result = compare(profile, &b, &changes);
    result.identical = is_equal && is_all_read(a) && is_all_read(&b);
    result.share = result.identical ? 1 : result.share;
    return result;
}

GArray *flx_profile_align(const FlxProfile *profile, const FlxFile *other)
{
    g_autofree uint8_t *worth = flx_file_byte_worth(other);
    g_autoptr(GArray) changes = NULL;
    Content b = content_of(other);
    b.worth = worth;
    return compare(profile, &b, &changes).share >= FLX_VERSION_SHARE ? g_steal_pointer(&changes)
                                                                     : NULL;
}
