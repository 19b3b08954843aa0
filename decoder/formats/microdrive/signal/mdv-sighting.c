#include "formats/microdrive/signal/mdv-sighting.h"

#include "formats/microdrive/signal/mdv-combine.h"
#include "model/build.h"

#include <math.h>
#include <string.h>

/* The highest odds of errors that cancel in the sum at which a reading is trusted. */
#define MOST_RISK 2e-3

enum { BLOCK_HEADER_SIZE = MDV_BLOCK_HEADER_SIZE + MDV_SUM_SIZE };

static void mark_doubts(FlxReading *reading, uint32_t offset, const MdvBits *bits)
{
    for (uint32_t i = 0; i < mdv_bits_size(bits); i++) {
        const int32_t weakest = mdv_bits_weakest(bits, i);
        if (!weakest)
            mdv_reading_lose(reading, offset + i, 1);
        else if (weakest <= MDV_DOUBTFUL_WEIGHT)
            flx_reading_add_doubt(reading, offset + i, 1);
    }
}

/* Its status is good, guessed or bad. `header` and `block` may be NULL. */
static FlxReading *make_reading(const FlxCapture *capture, const uint8_t *header,
                                const uint8_t *block, const MdvBits *data)
{
    static const uint8_t no_block[BLOCK_HEADER_SIZE];
    uint8_t bytes[MDV_DATA_SIZE + MDV_SUM_SIZE];
    mdv_bits_to_bytes(data, bytes);
    const MdvParts parts = {header, block ? block : no_block, bytes, true, true};
    FlxReading *reading = mdv_reading_new(capture, &parts);
    if (!block) {
        reading->checks[reading->n_checks - 2] = reading->checks[reading->n_checks - 1];
        reading->n_checks--;
        mdv_reading_lose(reading, reading->payload_offset - BLOCK_HEADER_SIZE, BLOCK_HEADER_SIZE);
    }
    mark_doubts(reading, reading->payload_offset, data);
    const bool passes = reading->status == FLX_STATUS_GOOD;
    const bool is_firm = passes && mdv_bits_risk(data) <= MOST_RISK;
    if (passes && !is_firm)
        reading->status = FLX_STATUS_GUESSED;
    reading->proof = (header ? FLX_PROOF_ID : 0) |
                     (mdv_bits_are_all_read(data) ? FLX_PROOF_WHOLE : 0) |
                     (is_firm ? FLX_PROOF_TIMING : 0) | (passes ? FLX_PROOF_CHECK : 0);
    return reading;
}

static void add_method(FlxReading *reading, FlxMethod method)
{
    reading->method |= method;
    if (reading->method && reading->status == FLX_STATUS_GOOD)
        reading->status = FLX_STATUS_RECOVERED;
}

/* Extents count the intervals of track 1. Track 2's are those of the same time. */
static FlxExtent locate(const MdvSignal *signal, FlxRange bytes, double start_ns, double end_ns,
                        double cell_ns)
{
    double first_ns = 0;
    double last_ns = 0;
    const MdvLane *lane = &signal->lanes[0];
    const uint32_t first = mdv_lane_seek(lane, start_ns, &first_ns);
    const uint32_t last = mdv_lane_seek(lane, end_ns - cell_ns / 2, &last_ns);
    return (FlxExtent){(uint32_t)bytes.offset, (uint32_t)bytes.length, first,
                       MIN(last + 1, lane->flux->count), (float)((start_ns - first_ns) / cell_ns)};
}

static void describe_timing(const MdvSighting *sighting, const MdvSignal *signal,
                            const MdvHeader *header, double block_ns)
{
    FlxReading *reading = sighting->reading;
    const MdvTiming *timing = &sighting->timing;
    const uint32_t block = reading->payload_offset - BLOCK_HEADER_SIZE;
    reading->revolution = (uint32_t)sighting->position;
    reading->code = FLX_CODE_FM;
    reading->cell_ns = timing->cell_ns;
    reading->jitter_ns = hypotf(timing->jitter_ns[0], timing->jitter_ns[1]) / (float)G_SQRT2;
    reading->margin = timing->margin;
    reading->data = locate(signal, (FlxRange){block, reading->frame_size - block}, block_ns,
                           timing->end_ns, timing->cell_ns);
    if (header) {
        const double start_ns = mdv_sync_time(header->sync);
        const double length_ns = block * MDV_CELLS_PER_BYTE * mdv_sync_cell(header->sync);
        reading->id =
            locate(signal, (FlxRange){0, block}, start_ns, start_ns + length_ns, timing->cell_ns);
        reading->gap_cells = (float)((block_ns - start_ns) / timing->cell_ns);
    }
}

MdvSighting *mdv_sighting_new(const FlxCapture *capture, const MdvSignal *signal,
                              const MdvScan *scan, const MdvPassage *passage)
{
    MdvSighting *sighting = g_new0(MdvSighting, 1);
    const MdvHeader *header = mdv_passage_header(scan, passage);
    uint8_t block[BLOCK_HEADER_SIZE];
    bool has_block = false;
    if (passage->block_sync) {
        g_autofree MdvBits *bits = g_new(MdvBits, 1);
        mdv_clock_field(signal, mdv_passage_field(scan, passage, MDV_PART_BLOCK_HEADER), bits,
                        NULL);
        mdv_bits_to_bytes(bits, block);
        has_block = mdv_bits_are_all_read(bits);
        if (!has_block || !mdv_sum_holds(block, MDV_PART_BLOCK_HEADER))
            sighting->block_header = g_steal_pointer(&bits);
    }
    sighting->data = g_new(MdvBits, 1);
    sighting->timing = mdv_clock_field(signal, mdv_passage_field(scan, passage, MDV_PART_DATA),
                                       sighting->data, NULL);
    sighting->reading = make_reading(capture, header ? header->bytes : NULL,
                                     has_block ? block : NULL, sighting->data);
    add_method(sighting->reading, (header ? 0 : FLX_METHOD_POSITION) |
                                      (sighting->timing.was_resumed ? FLX_METHOD_RESUMED
                                       : sighting->timing.faults    ? FLX_METHOD_TRELLIS
                                                                    : 0));
    sighting->header_speed = header ? (float)(mdv_sync_cell(header->sync) / signal->cell_ns) : 0;
    sighting->is_sure = passage->is_sure;
    sighting->reading->proof |= (passage->is_sure ? FLX_PROOF_PLACE : 0) |
                                (passage->is_of_recording ? FLX_PROOF_RECORDING : 0);
    sighting->position = mdv_scan_position(scan, passage->start_ns);
    sighting->sweep = CLAMP((sighting->timing.end_ns - passage->start_ns) / scan->loop_ns, 1e-6, 1);
    describe_timing(sighting, signal, header, mdv_passage_block_time(passage));
    return sighting;
}

void mdv_sighting_free(MdvSighting *sighting)
{
    if (!sighting)
        return;
    g_free(sighting->data);
    g_free(sighting->block_header);
    g_free(sighting);
}

static bool are_alike(const FlxReading *a, const FlxReading *b)
{
    const uint32_t least_shared = 64;
    uint32_t shared = 0;
    uint32_t same = 0;
    for (uint32_t i = 0; i < MDV_DATA_SIZE; i++) {
        if (flx_reading_is_unread(a, a->payload_offset + i, 1) ||
            flx_reading_is_unread(b, b->payload_offset + i, 1))
            continue;
        shared++;
        same += flx_reading_payload(a)[i] == flx_reading_payload(b)[i];
    }
    return shared >= least_shared && 4 * same >= 3 * shared;
}

/* Those that are surely of this sector. Lost samples do not strike one place twice, so two that
 * are alike vouch for each other. */
static GPtrArray *choose_witnesses(const GPtrArray *sightings)
{
    GPtrArray *witnesses = g_ptr_array_new();
    for (guint i = 0; i < sightings->len; i++) {
        const MdvSighting *sighting = sightings->pdata[i];
        bool is_sure = sighting->is_sure;
        for (guint j = 0; !is_sure && j < sightings->len; j++) {
            const MdvSighting *other = sightings->pdata[j];
            is_sure = i != j && are_alike(sighting->reading, other->reading);
        }
        if (is_sure)
            g_ptr_array_add(witnesses, (void *)sighting);
        else if (flx_reading_is_confirmed(sighting->reading))
            sighting->reading->status = FLX_STATUS_GUESSED;
    }
    return witnesses;
}

static bool find_block_header(const GPtrArray *witnesses, uint8_t *block)
{
    g_autoptr(GPtrArray) reads = g_ptr_array_new();
    for (guint i = 0; i < witnesses->len; i++) {
        const MdvSighting *sighting = witnesses->pdata[i];
        const uint8_t *own = mdv_reading_part(sighting->reading, MDV_PART_BLOCK_HEADER);
        if (sighting->block_header) {
            g_ptr_array_add(reads, sighting->block_header);
        } else if (own) {
            memcpy(block, own, BLOCK_HEADER_SIZE);
            return true;
        }
    }
    if (!reads->len)
        return false;
    g_autofree MdvBits *joint = g_new(MdvBits, 1);
    mdv_bits_combine(reads, joint);
    mdv_bits_to_bytes(joint, block);
    return mdv_bits_are_all_read(joint);
}

/* It takes its header and its place in the flux from the read with the fewest faults. */
static FlxReading *make_joint_reading(const GPtrArray *witnesses, const MdvBits *data,
                                      FlxMethod method)
{
    const MdvSighting *cleanest = witnesses->pdata[0];
    for (guint i = 1; i < witnesses->len; i++) {
        const MdvSighting *other = witnesses->pdata[i];
        const int32_t lead = (other->header_speed > 0) - (cleanest->header_speed > 0);
        if (lead ? lead > 0 : other->timing.faults < cleanest->timing.faults)
            cleanest = other;
    }
    const FlxReading *model = cleanest->reading;
    uint8_t block[BLOCK_HEADER_SIZE];
    FlxReading *reading = make_reading(model->capture, mdv_reading_part(model, MDV_PART_HEADER),
                                       find_block_header(witnesses, block) ? block : NULL, data);
    add_method(reading, method | (model->method & FLX_METHOD_POSITION) |
                            (witnesses->len > 1 ? FLX_METHOD_COMBINED : 0));
    reading->proof |= model->proof & (FLX_PROOF_PLACE | FLX_PROOF_RECORDING);
    reading->revolution = model->revolution;
    reading->id = model->id;
    reading->data = model->data;
    reading->code = model->code;
    reading->cell_ns = model->cell_ns;
    reading->jitter_ns = model->jitter_ns;
    reading->margin = model->margin;
    reading->gap_cells = model->gap_cells;
    return reading;
}

static void add_guesses(FlxRecord *record, const GPtrArray *witnesses, const MdvBits *joint)
{
    g_autoptr(GArray) guesses = mdv_bits_guess(joint);
    for (guint i = 0; i < guesses->len; i++) {
        FlxReading *reading =
            make_joint_reading(witnesses, &g_array_index(guesses, MdvBits, i), FLX_METHOD_GUESS);
        reading->status = FLX_STATUS_GUESSED;
        reading->proof &= ~(FlxProof)(FLX_PROOF_TIMING | FLX_PROOF_CHECK);
        g_ptr_array_add(record->candidates, reading);
    }
    if (guesses->len)
        flx_record_add_joint_reading(record, flx_reading_copy(record->candidates->pdata[0]));
}

static bool are_all_confirmed(const GPtrArray *witnesses)
{
    for (guint i = 0; i < witnesses->len; i++) {
        if (!flx_reading_is_confirmed(((const MdvSighting *)witnesses->pdata[i])->reading))
            return false;
    }
    return true;
}

void mdv_judge_sector(FlxRecord *record, const GPtrArray *sightings)
{
    g_autoptr(GPtrArray) witnesses = choose_witnesses(sightings);
    g_autofree MdvBits *joint = NULL;
    if (!are_all_confirmed(witnesses)) {
        g_autoptr(GPtrArray) reads = g_ptr_array_new();
        for (guint i = 0; i < witnesses->len; i++)
            g_ptr_array_add(reads, ((MdvSighting *)witnesses->pdata[i])->data);
        joint = g_new(MdvBits, 1);
        mdv_bits_combine(reads, joint);
    }
    for (guint i = 0; i < sightings->len; i++) {
        const MdvSighting *sighting = sightings->pdata[i];
        if (joint && flx_reading_is_confirmed(sighting->reading) &&
            mdv_bits_are_outvoted(sighting->data, joint))
            sighting->reading->status = FLX_STATUS_GUESSED;
        flx_record_add_reading(record, sighting->reading);
    }
    if (!joint || flx_status_is_sound(record->status))
        return;
    if (witnesses->len > 1)
        flx_record_add_joint_reading(record, make_joint_reading(witnesses, joint, 0));
    if (record->status == FLX_STATUS_BAD)
        add_guesses(record, witnesses, joint);
}
