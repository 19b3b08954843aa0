/* Repairs of an image's failing sectors, from their repeated reads and their content. Reads cannot
 * simply vote, since each may have slipped at a place of its own. The likeliest one is realigned by
 * its content, the others are realigned to it, and only then do they vote. */
#include "formats/microdrive/mdv-search.h"
#include "formats/microdrive/mdv-tape.h"
#include "model/build.h"
#include "model/bytes.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SECTORS = 48,   /* these bound the work on a ruined image */
    MOST_READS = 128,    /* different ones, of a sector */
    MOST_REALIGNED = 12, /* of those, by content */
    MOST_SLIPS = 4,      /* with more, any sum can be met */
    MOST_DOUBTS = 24,    /* likewise, for bytes that the content does not choose between */
    SLIP_REACH = 3,      /* bytes on each side of a slip that it may have spoilt */
};

typedef struct {
    const FlxReading *reading;
    MdvField field;
    uint32_t count;       /* of readings with these bytes */
    uint32_t strangeness; /* bytes that it lacks, or in which it differs from other readings */
} Read;

typedef struct {
    FlxRecord *record;
    GArray *reads; /* Read */
    uint32_t total;
    const Read *base;
    MdvRealigned realigned;
    bool doubtful[MDV_FIELD_SIZE];
    MdvChoices choices;
} Repair;

static MdvField field_of(const FlxReading *reading)
{
    const FlxCheck *check = mdv_reading_check(reading, MDV_PART_DATA);
    MdvField field = {0};
    memcpy(field.bytes, flx_reading_payload(reading), MDV_DATA_SIZE);
    flx_put_le16(field.bytes + MDV_DATA_SIZE, check ? check->stored : 0);
    while (field.known < (check ? MDV_FIELD_SIZE : MDV_DATA_SIZE) &&
           !flx_reading_is_unread(reading, reading->payload_offset + field.known, 1))
        field.known++;
    return field;
}

static Read *read_at(const Repair *repair, guint index)
{
    return &g_array_index(repair->reads, Read, index);
}

static void gather(Repair *repair)
{
    const GPtrArray *readings = repair->record->readings;
    for (guint i = 0; i < readings->len && repair->reads->len < MOST_READS; i++) {
        const FlxReading *reading = readings->pdata[i];
        if (reading->status != FLX_STATUS_BAD || reading->capture->has_flux ||
            reading->method & (FLX_METHOD_COMBINED | FLX_METHOD_REALIGNED))
            continue;
        const Read read = {reading, field_of(reading), 1, 0};
        guint same = 0;
        while (same < repair->reads->len &&
               (read_at(repair, same)->field.known != read.field.known ||
                memcmp(read_at(repair, same)->field.bytes, read.field.bytes, MDV_FIELD_SIZE) != 0))
            same++;
        if (same < repair->reads->len)
            read_at(repair, same)->count++;
        else
            g_array_append_val(repair->reads, read);
        repair->total++;
    }
}

static int compare_strangeness(const void *a, const void *b)
{
    const uint32_t first = ((const Read *)a)->strangeness;
    const uint32_t second = ((const Read *)b)->strangeness;
    return (first > second) - (first < second);
}

static void sort_reads(Repair *repair)
{
    for (guint i = 0; i < repair->reads->len; i++) {
        Read *read = read_at(repair, i);
        for (guint j = 0; j < repair->reads->len; j++) {
            const Read *other = read_at(repair, j);
            for (uint32_t at = 0; at < MDV_FIELD_SIZE; at++) {
                const bool differs =
                    at < other->field.known && read->field.bytes[at] != other->field.bytes[at];
                read->strangeness += differs || at >= read->field.known ? other->count : 0;
            }
        }
    }
    g_array_sort(repair->reads, compare_strangeness);
}

/* The read that the others are fewest slips from, and whose content is likeliest. */
static void choose_base(Repair *repair, const MdvPredictor *predictor)
{
    const float unread_cost = 12; /* bits */
    const uint32_t unrelated_cost = 100;
    const guint count = MIN(repair->reads->len, MOST_REALIGNED);
    float least = INFINITY;
    sort_reads(repair);
    for (guint i = 0; i < count; i++) {
        const Read *read = read_at(repair, i);
        MdvRealigned realigned;
        mdv_realign_by_content(&read->field, predictor, &realigned);
        float cost = realigned.cost + unread_cost * (float)(MDV_FIELD_SIZE - read->field.known);
        for (guint j = 0; j < count; j++) {
            int16_t values[MDV_FIELD_SIZE];
            const uint32_t unlike =
                mdv_realign_to_model(&read_at(repair, j)->field, &realigned.field, values);
            cost += (float)(MIN(unlike, unrelated_cost) * read_at(repair, j)->count);
        }
        if (!i || cost < least) {
            least = cost;
            repair->base = read;
            repair->realigned = realigned;
        }
    }
}

static void offer(Repair *repair, uint32_t index, uint32_t value, float cost)
{
    repair->choices.costs[index][value] = fminf(repair->choices.costs[index][value], cost);
}

/* A byte is settled when three quarters of the reads that reach it agree, and it has two. */
static void count_votes(Repair *repair)
{
    const MdvField *model = &repair->realigned.field;
    g_autofree uint32_t *votes = g_new0(uint32_t, (size_t)MDV_FIELD_SIZE * (UINT8_MAX + 1));
    uint32_t voters[MDV_FIELD_SIZE] = {0};
    for (guint i = 0; i < repair->reads->len; i++) {
        const Read *read = read_at(repair, i);
        int16_t values[MDV_FIELD_SIZE];
        mdv_realign_to_model(read == repair->base ? model : &read->field, model, values);
        for (size_t at = 0; at < MDV_FIELD_SIZE; at++) {
            const uint32_t count = values[at] == FLX_NONE ? 0 : read->count;
            votes[at << 8 | (uint8_t)values[at]] += count;
            voters[at] += count;
        }
    }

    const float bits_per_halving = 2;
    const float flip_cost = 9;
    for (uint32_t at = 0; at < MDV_FIELD_SIZE; at++) {
        const uint32_t *own = votes + (at << 8);
        uint32_t most = 0;
        for (uint32_t value = 0; value <= UINT8_MAX; value++) {
            repair->choices.costs[at][value] =
                own[value] ? bits_per_halving * log2f((float)voters[at] / (float)own[value])
                           : INFINITY;
            most = MAX(most, own[value]);
        }
        const bool alone = voters[at] < MIN(repair->total, 2);
        repair->doubtful[at] = alone || 4 * most < 3 * voters[at];
        if (!voters[at])
            offer(repair, at, 0, 0);
        for (uint32_t bit = 0; alone && at < MIN(model->known, MDV_DATA_SIZE) && bit < 8; bit++)
            offer(repair, at, model->bytes[at] ^ 1U << bit, flip_cost);
    }
}

static int32_t shift_before(const MdvRealigned *realigned, uint32_t index)
{
    return index < MDV_LANES ? 0 : realigned->shifts[index - MDV_LANES];
}

/* Near a slip a byte may start as it was read before the slip and end as after it, and whatever
 * caused the slip may have changed any of its bits, on either track. */
static void open_byte(Repair *repair, uint32_t index, int32_t before, int32_t after)
{
    const float flip_cost = 5;
    const int most_flips = 4;
    const uint32_t early = mdv_field_shifted(&repair->base->field, index, before);
    const uint32_t late = mdv_field_shifted(&repair->base->field, index, after);
    for (uint32_t cut = 0; cut <= 8; cut++) {
        const uint32_t low = (1U << cut) - 1;
        for (uint32_t value = 0; value <= UINT8_MAX; value++) {
            const int flips = __builtin_popcount(value ^ ((early & low) | (late & ~low)));
            if (flips <= most_flips)
                offer(repair, index, value, flip_cost * (float)flips);
        }
    }
    repair->doubtful[index] = true;
}

static void open_slips(Repair *repair)
{
    const MdvRealigned *realigned = &repair->realigned;
    const uint32_t size = MIN(realigned->field.known, MDV_DATA_SIZE);
    for (uint32_t slip = 0; slip < size; slip++) {
        if (realigned->shifts[slip] == shift_before(realigned, slip))
            continue;
        for (uint32_t at = slip - MIN(slip, SLIP_REACH); at < MIN(slip + SLIP_REACH, size); at++) {
            const bool slipped = (at ^ slip) % MDV_LANES == 0;
            if (realigned->slips > MOST_SLIPS)
                repair->doubtful[at] = true;
            else if (slipped)
                open_byte(repair, at, shift_before(realigned, slip), realigned->shifts[slip]);
            else
                open_byte(repair, at, realigned->shifts[at], realigned->shifts[at]);
        }
    }
    /* A track that gained bits pushed the top of its byte of the sum out of the read. */
    for (uint32_t at = MDV_DATA_SIZE; at < realigned->field.known; at++) {
        const int32_t lost = MAX(-realigned->shifts[at], 0);
        for (uint32_t top = 1; top < 1U << lost; top++)
            offer(repair, at, realigned->field.bytes[at] | top << (8 - lost), 0);
    }
}

static FlxReading *make_reading(const Repair *repair, const MdvField *field, bool is_fitted)
{
    FlxReading *reading = mdv_reading_with_data(repair->base->reading, field->bytes);
    const uint32_t known = repair->realigned.field.known;
    reading->method |= (repair->reads->len > 1 ? FLX_METHOD_COMBINED : 0) |
                       (repair->realigned.slips ? FLX_METHOD_REALIGNED : 0) |
                       (is_fitted ? FLX_METHOD_GUESS : 0);
    reading->status = is_fitted ? FLX_STATUS_GUESSED : FLX_STATUS_BAD;
    for (uint32_t at = 0; at < known; at++) {
        const float *costs = repair->choices.costs[at];
        const bool outvoted = costs[field->bytes[at]] > costs[repair->realigned.field.bytes[at]];
        if (repair->doubtful[at] || outvoted)
            flx_reading_add_doubt(reading, reading->payload_offset + at, 1);
    }
    mdv_reading_lose(reading, reading->payload_offset + known, MDV_FIELD_SIZE - known);
    return reading;
}

/* Whether so little is open that a sum which holds says something. */
static bool is_worth_fitting(const Repair *repair)
{
    const float predictable_bits = 6;
    const MdvRealigned *realigned = &repair->realigned;
    uint32_t doubts = 0;
    for (size_t at = 0; at < MDV_FIELD_SIZE; at++)
        doubts += repair->doubtful[at];
    return realigned->field.known == MDV_FIELD_SIZE && realigned->slips <= MOST_SLIPS &&
           (doubts <= MOST_DOUBTS || realigned->cost < predictable_bits * MDV_DATA_SIZE);
}

static void report_slips(const Repair *repair, FlxDisk *disk)
{
    const MdvRealigned *realigned = &repair->realigned;
    uint32_t at = 0;
    while (!realigned->shifts[at])
        at++;
    const int32_t shift = (int32_t)realigned->shifts[at];
    g_autofree char *bits =
        ABS(shift) == 1 ? g_strdup("a bit") : g_strdup_printf("%d bits", ABS(shift));
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "slipped-track",
                     flx_place_of_record(repair->record),
                     "Track %u of the tape seems to have %s %s near byte %u, which spoils every "
                     "other byte from there on%s. The bytes are shown realigned. %s",
                     at % MDV_LANES + 1, shift > 0 ? "lost" : "gained", bits, at,
                     realigned->slips > 1 ? ", and it is not the only slip" : "",
                     repair->record->candidates->len
                         ? "Those at the slip were chosen to fit the sum, so check them."
                         : "Those at the slip are still wrong.");
}

static void repair_record(Repair *repair, FlxDisk *disk)
{
    FlxRecord *record = repair->record;
    gather(repair);
    if (!repair->total)
        return;
    const FlxReading *headed = mdv_record_headed_reading(record);
    const uint8_t *block = mdv_reading_part(headed, MDV_PART_BLOCK_HEADER);
    g_autoptr(MdvPredictor) predictor =
        mdv_predictor_new(record->track, block ? block[0] : FLX_NONE);
    choose_base(repair, predictor);
    g_assert(repair->base != NULL);
    if (repair->reads->len == 1 && !repair->realigned.slips)
        return;

    count_votes(repair);
    open_slips(repair);
    MdvField likeliest;
    g_autoptr(GArray) found = mdv_search(&repair->choices, predictor, &likeliest);
    g_ptr_array_set_size(record->candidates, 0);
    for (guint i = 0; is_worth_fitting(repair) && i < found->len; i++) {
        g_ptr_array_add(record->candidates,
                        make_reading(repair, &g_array_index(found, MdvField, i), true));
    }
    flx_record_add_joint_reading(record, record->candidates->len
                                             ? flx_reading_copy(record->candidates->pdata[0])
                                             : make_reading(repair, &likeliest, false));
    if (repair->realigned.slips)
        report_slips(repair, disk);
}

static bool needs_repair(const FlxRecord *record)
{
    const uint8_t *block =
        record->best ? mdv_reading_part(record->best, MDV_PART_BLOCK_HEADER) : NULL;
    const bool is_free = block && block[0] == MDV_FILE_FREE && record->number != MDV_MAP_SECTOR;
    return record->status == FLX_STATUS_BAD && record->size == MDV_DATA_SIZE && !is_free;
}

void mdv_repair_sectors(FlxDisk *disk, FlxTrack *track)
{
    uint32_t tried = 0;
    for (guint i = 0; i < track->records->len && tried < MOST_SECTORS; i++) {
        if (!needs_repair(track->records->pdata[i]))
            continue;
        g_autoptr(GArray) reads = g_array_new(FALSE, FALSE, sizeof(Read));
        g_autofree Repair *repair = g_new0(Repair, 1);
        repair->record = track->records->pdata[i];
        repair->reads = reads;
        repair_record(repair, disk);
        tried++;
    }
}
