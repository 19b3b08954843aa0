#include "pipeline/majority.h"

FlxMajority *flx_majority_new(guint count)
{
    FlxMajority *vote = g_new(FlxMajority, 1);
    *vote = (FlxMajority){count, g_new(double, count), g_new0(FlxRelation, (size_t)count * count),
                          g_new0(bool, count), g_new0(bool, count)};
    for (guint i = 0; i < count; i++)
        vote->weights[i] = 1;
    return vote;
}

void flx_majority_free(FlxMajority *vote)
{
    g_free(vote->weights);
    g_free(vote->relations);
    g_free(vote->outvoted);
    g_free(vote->upheld);
    g_free(vote);
}

static FlxRelation *relation_at(const FlxMajority *vote, guint a, guint b)
{
    return &vote->relations[(size_t)MIN(a, b) * vote->count + MAX(a, b)];
}

void flx_majority_relate(FlxMajority *vote, guint a, guint b, FlxRelation relation)
{
    *relation_at(vote, a, b) = MAX(*relation_at(vote, a, b), relation);
}

static bool takes_part(const FlxMajority *vote, guint voter)
{
    return vote->weights[voter] > 0 && !vote->outvoted[voter];
}

/* 0 for a voter that none contradicts. */
static double find_support(const FlxMajority *vote, guint voter)
{
    double support = vote->weights[voter];
    bool contested = false;
    for (guint other = 0; other < vote->count; other++) {
        if (other == voter || !takes_part(vote, other))
            continue;
        contested |= *relation_at(vote, voter, other) == FLX_RELATION_CONFLICTS;
        if (*relation_at(vote, voter, other) == FLX_RELATION_AGREES)
            support += vote->weights[other];
    }
    return contested ? support : 0;
}

/* The count of voters when no conflict is left. */
static guint find_winner(const FlxMajority *vote)
{
    const double rounding = 1e-9;
    guint winner = vote->count;
    double most = 0;
    for (guint voter = 0; voter < vote->count; voter++) {
        const double support = takes_part(vote, voter) ? find_support(vote, voter) : 0;
        if (support > most + rounding) {
            winner = voter;
            most = support;
        }
    }
    return winner;
}

void flx_majority_decide(FlxMajority *vote)
{
    for (guint winner = find_winner(vote); winner < vote->count; winner = find_winner(vote)) {
        for (guint other = 0; other < vote->count; other++) {
            if (takes_part(vote, other) &&
                *relation_at(vote, winner, other) == FLX_RELATION_CONFLICTS)
                vote->outvoted[other] = true;
        }
    }
    for (guint a = 0; a < vote->count; a++) {
        for (guint b = 0; takes_part(vote, a) && b < vote->count; b++)
            vote->upheld[a] |=
                vote->outvoted[b] && *relation_at(vote, a, b) == FLX_RELATION_CONFLICTS;
    }
}
