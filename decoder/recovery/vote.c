#include "recovery/vote.h"

#include "model/build.h"
#include "recovery/sector.h"

enum { MAX_VOTERS = 16 };

typedef struct {
    const FlxReading *winner; /* beyond doubt by itself */
    bool is_proven;           /* by a strong check */
    bool shown_written;
    uint32_t passes;
    uint32_t failures;
    const FlxReading *failed[MAX_VOTERS];
} Ballot;

/* How many of the failed readings agree on another value for a byte. One that has slipped differs
 * from there on, and has no say. */
static uint32_t count_against(const Ballot *ballot, uint32_t at)
{
    const uint32_t voters = MIN(ballot->failures, MAX_VOTERS);
    uint32_t most = 0;
    uint32_t with_winner = ballot->passes;
    for (uint32_t i = 0; i < voters; i++) {
        const uint8_t byte = ballot->failed[i]->frame[at];
        uint32_t alike = 0;
        for (uint32_t j = 0; j < voters; j++)
            alike +=
                ballot->failed[j]->frame[at] == byte && ballot->failed[j]->proof & FLX_PROOF_WHOLE;
        if (byte == ballot->winner->frame[at])
            with_winner++;
        else
            most = MAX(most, alike);
    }
    return most >= with_winner ? most : 0;
}

static bool is_contested(const Ballot *ballot)
{
    const FlxReading *winner = ballot->winner;
    const float noisy_cells = 0.075F;
    if (ballot->is_proven || ballot->failures < ballot->passes)
        return false;
    /* In noise, the one read that passes has had luck of one kind or the other. */
    if (ballot->passes == 1 && winner->jitter_ns > noisy_cells * winner->cell_ns)
        return true;
    if (ballot->failures == ballot->passes)
        return false;
    for (uint32_t i = 0; i < MIN(ballot->failures, MAX_VOTERS); i++) {
        if (ballot->failed[i]->frame_size != winner->frame_size)
            return false;
    }
    for (uint32_t at = winner->payload_offset; at < winner->frame_size; at++) {
        if (count_against(ballot, at))
            return true;
    }
    return false;
}

static void cast(Ballot *ballot, const FlxScan *scan, const FlxSector *sector)
{
    const FlxReading *reading = sector->reading;
    if (!reading || sector->unsure || sector->foreign)
        return;
    if (sector->beyond_doubt && (!ballot->winner || ballot->winner->status == FLX_STATUS_BLANK)) {
        ballot->winner = reading;
        ballot->is_proven = flx_field_check_is_strong(flx_sector_kind(scan, sector));
    }
    if (reading->status == FLX_STATUS_BLANK)
        return;
    ballot->shown_written |= !reading->trailer_lost;
    if (reading->proof & FLX_PROOF_CHECK)
        ballot->passes++;
    else if (ballot->failures++ < MAX_VOTERS)
        ballot->failed[ballot->failures - 1] = reading;
}

static Ballot *cast_all(const FlxTrackDecoder *decoder)
{
    Ballot *ballots = g_new0(Ballot, FLX_RECORD_NUMBERS);
    for (guint i = 0; i < decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(decoder, i);
        for (guint j = 0; j < scan->sectors->len; j++)
            cast(&ballots[flx_scan_sector(scan, j)->number], scan, flx_scan_sector(scan, j));
    }
    return ballots;
}

void flx_vote_find_unsettled(const FlxTrackDecoder *decoder, bool unsettled[FLX_RECORD_NUMBERS])
{
    g_autofree Ballot *ballots = cast_all(decoder);
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        const Ballot *ballot = &ballots[number];
        if (ballot->winner && ballot->winner->status == FLX_STATUS_BLANK)
            unsettled[number] = ballot->shown_written;
        else
            unsettled[number] = !ballot->winner || is_contested(ballot);
    }
}

void flx_vote_find_blanks(const FlxTrackDecoder *decoder, bool blank[FLX_RECORD_NUMBERS])
{
    g_autofree Ballot *ballots = cast_all(decoder);
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        const Ballot *ballot = &ballots[number];
        blank[number] |= ballot->winner && ballot->winner->status == FLX_STATUS_BLANK;
        blank[number] &= !ballot->shown_written;
    }
}
