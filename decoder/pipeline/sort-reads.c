/* The reads of each copy vote track by track. A series that keeps losing is another disk's, also
 * where nothing contradicts it. Then the copies vote, each as a whole. */
#include "pipeline/sort-reads.h"

#include "pipeline/cross-check.h"
#include "pipeline/majority.h"
#include "pipeline/series.h"
#include "system/parallel.h"

#include <math.h>

enum {
    LOSSES_PER_WIN = 4,    /* a series that wins more often is a mixture, not another disk's */
    NEAR_COPY_LOSSES = 3,  /* tracks: fewer may be stray files */
    NEAR_COPY_RECORDS = 4, /* that differ between two copies, on whatever tracks */
};

typedef struct {
    const FlxDisk *disk;
    const FlxOptions *options;
    GPtrArray *checks; /* FlxCrossCheck, for each track */
    GPtrArray *series;
    GPtrArray *copies;
    GHashTable *series_of;
    GHashTable *copy_of;
    GHashTable *outvoted;
} Sorting;

/* Counts of a series' reads. */
typedef struct {
    uint32_t lost;
    uint32_t won;
    uint32_t confirmed; /* neither, and another read has the same data */
} Standing;

static guint group_of(GHashTable *index, const FlxCrossCheck *check, guint read)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(index, check->reads->pdata[read]));
}

static bool is_out(const Sorting *sorting, const FlxCrossCheck *check, guint read)
{
    return g_hash_table_contains(sorting->outvoted, check->reads->pdata[read]);
}

static FlxRelation relation_of(FlxAgreement agreement)
{
    if (flx_agreement_is_conflict(agreement))
        return FLX_RELATION_CONFLICTS;
    return agreement.same || agreement.empty ? FLX_RELATION_AGREES : FLX_RELATION_NONE;
}

static FlxMajority *vote_on_track(const Sorting *sorting, const FlxCrossCheck *check)
{
    FlxMajority *vote = flx_majority_new(check->reads->len);
    for (guint a = 0; a < vote->count; a++) {
        vote->weights[a] = !is_out(sorting, check, a);
        for (guint b = 0; b < a; b++) {
            if (group_of(sorting->copy_of, check, a) == group_of(sorting->copy_of, check, b))
                flx_majority_relate(vote, a, b, relation_of(*flx_cross_check_at(check, a, b)));
        }
    }
    flx_majority_decide(vote);
    return vote;
}

static bool shares_data(const FlxCrossCheck *check, guint read)
{
    for (guint other = 0; other < check->reads->len; other++) {
        if (flx_cross_check_at(check, read, other)->same)
            return true;
    }
    return false;
}

static Standing *find_standings(const Sorting *sorting)
{
    Standing *standings = g_new0(Standing, sorting->series->len);
    for (guint i = 0; i < sorting->checks->len; i++) {
        const FlxCrossCheck *check = sorting->checks->pdata[i];
        g_autoptr(FlxMajority) vote = vote_on_track(sorting, check);
        for (guint read = 0; read < vote->count; read++) {
            Standing *standing = &standings[group_of(sorting->series_of, check, read)];
            if (vote->outvoted[read])
                standing->lost++;
            else if (vote->upheld[read])
                standing->won++;
            else
                standing->confirmed += shares_data(check, read);
        }
    }
    return standings;
}

static bool keeps_losing(Standing standing)
{
    return standing.lost > LOSSES_PER_WIN * standing.won;
}

/* The first series may be all there is of most tracks: one stray file does not cost it those. */
static bool is_other_disk(Standing standing, bool is_first)
{
    return keeps_losing(standing) && standing.lost >= standing.confirmed &&
           (standing.lost > 1 || (!is_first && !standing.confirmed));
}

static bool is_near_copy(Standing standing)
{
    return keeps_losing(standing) && standing.lost >= NEAR_COPY_LOSSES;
}

/* What looks like a near copy may be a true series with a few stray files, so it keeps the tracks
 * that no other has. */
static void leave_out_series(const Sorting *sorting)
{
    g_autofree Standing *standings = find_standings(sorting);
    for (guint i = 0; i < sorting->checks->len; i++) {
        const FlxCrossCheck *check = sorting->checks->pdata[i];
        bool has_other = false;
        for (guint read = 0; read < check->reads->len; read++)
            has_other |= !is_near_copy(standings[group_of(sorting->series_of, check, read)]);
        for (guint read = 0; read < check->reads->len; read++) {
            const guint series = group_of(sorting->series_of, check, read);
            const Standing standing = standings[series];
            if (is_other_disk(standing, series == 0) || (has_other && is_near_copy(standing)))
                g_hash_table_add(sorting->outvoted, check->reads->pdata[read]);
        }
    }
}

static void leave_out_reads(const Sorting *sorting)
{
    for (guint i = 0; i < sorting->checks->len; i++) {
        const FlxCrossCheck *check = sorting->checks->pdata[i];
        g_autoptr(FlxMajority) vote = vote_on_track(sorting, check);
        for (guint read = 0; read < vote->count; read++) {
            if (vote->outvoted[read])
                g_hash_table_add(sorting->outvoted, check->reads->pdata[read]);
        }
    }
}

/* A copy has a vote for each read that it has of a typical track. One with few tracks has only a
 * share of that, unless it is the first: two re-reads of the wrong disk do not outvote a disk. */
static void weigh_copies(const Sorting *sorting, FlxMajority *vote)
{
    g_autofree uint32_t *reads = g_new0(uint32_t, vote->count);
    g_autofree uint32_t *tracks = g_new0(uint32_t, vote->count);
    g_autofree guint *last_track = g_new0(guint, vote->count);
    uint32_t fullest = 0;
    for (guint i = 0; i < sorting->checks->len; i++) {
        const FlxCrossCheck *check = sorting->checks->pdata[i];
        for (guint read = 0; read < check->reads->len; read++) {
            const guint copy = group_of(sorting->copy_of, check, read);
            if (is_out(sorting, check, read))
                continue;
            tracks[copy] += !reads[copy] || last_track[copy] != i;
            reads[copy]++;
            last_track[copy] = i;
            fullest = MAX(fullest, tracks[copy]);
        }
    }
    for (guint copy = 0; copy < vote->count; copy++) {
        vote->weights[copy] = tracks[copy] ? round((double)reads[copy] / tracks[copy]) : 0;
        if (copy && 2 * tracks[copy] < fullest)
            vote->weights[copy] *= (double)tracks[copy] / fullest;
    }
}

/* `different` is a square table of records so far, to which each track adds once. */
static void relate_copies(const Sorting *sorting, const FlxCrossCheck *check, FlxMajority *vote,
                          uint32_t *different)
{
    g_autoptr(GHashTable) counted = g_hash_table_new(NULL, NULL);
    for (guint a = 0; a < check->reads->len; a++) {
        for (guint b = 0; b < a && !is_out(sorting, check, a); b++) {
            const guint one = group_of(sorting->copy_of, check, a);
            const guint other = group_of(sorting->copy_of, check, b);
            if (one == other || is_out(sorting, check, b))
                continue;
            const FlxAgreement agreement = *flx_cross_check_at(check, a, b);
            uint32_t *total = &different[(size_t)MIN(one, other) * vote->count + MAX(one, other)];
            if (agreement.different && g_hash_table_add(counted, total))
                *total += agreement.different;
            flx_majority_relate(vote, one, other,
                                *total >= NEAR_COPY_RECORDS ? FLX_RELATION_CONFLICTS
                                                            : relation_of(agreement));
        }
    }
}

static void leave_out_copies(const Sorting *sorting)
{
    g_autoptr(FlxMajority) vote = flx_majority_new(sorting->copies->len);
    g_autofree uint32_t *different = g_new0(uint32_t, (size_t)vote->count * vote->count);
    weigh_copies(sorting, vote);
    for (guint i = 0; i < sorting->checks->len; i++)
        relate_copies(sorting, sorting->checks->pdata[i], vote, different);
    flx_majority_decide(vote);
    for (guint copy = 0; copy < vote->count; copy++) {
        const GPtrArray *captures = sorting->copies->pdata[copy];
        for (guint i = 0; vote->outvoted[copy] && i < captures->len; i++)
            g_hash_table_add(sorting->outvoted, captures->pdata[i]);
    }
}

static void compare_track(uint32_t index, void *data)
{
    const Sorting *sorting = data;
    FlxOptions options = *sorting->options;
    options.threads = 1;
    sorting->checks->pdata[index] =
        flx_cross_check_new(sorting->disk, sorting->disk->tracks->pdata[index], &options);
}

static bool needs_sorting(const FlxDisk *disk)
{
    for (guint i = 0; disk->captures->len > 1 && i < disk->tracks->len; i++) {
        if (flx_cross_check_is_needed(disk->tracks->pdata[i]))
            return true;
    }
    return false;
}

GHashTable *flx_find_outvoted_reads(const FlxDisk *disk, const FlxOptions *options, GError **error)
{
    g_autoptr(GHashTable) outvoted = g_hash_table_new(NULL, NULL);
    if (!needs_sorting(disk))
        return g_steal_pointer(&outvoted);

    g_autoptr(GPtrArray) checks =
        g_ptr_array_new_with_free_func((GDestroyNotify)flx_cross_check_free);
    g_ptr_array_set_size(checks, (gint)disk->tracks->len);
    g_autoptr(GPtrArray) series = flx_group_by_series(disk->captures);
    g_autoptr(GPtrArray) copies = flx_group_by_copy(disk->captures);
    g_autoptr(GHashTable) series_of = flx_index_groups(series);
    g_autoptr(GHashTable) copy_of = flx_index_groups(copies);
    Sorting sorting = {disk, options, checks, series, copies, series_of, copy_of, outvoted};
    const FlxJobs comparing = {compare_track, &sorting, checks->len, "Comparing reads", 1, 1};
    if (!flx_run_jobs(&comparing, options, error))
        return NULL;

    leave_out_series(&sorting);
    leave_out_reads(&sorting);
    leave_out_copies(&sorting);
    return g_steal_pointer(&outvoted);
}
