#include "formats/microdrive/mdv-tape.h"

#include "model/build.h"

/* This many data sums stored the wrong way round are a tool's doing, and not chance. */
enum { MIN_SWAPPED = 8 };

typedef struct {
    FlxReading *reading;
    double position;
    double sweep;
    int32_t number; /* FLX_NONE without a header */
    bool is_sure;   /* of its number */
    bool is_repeat;
} Sighting;

static void clear_sighting(void *sighting)
{
    flx_reading_free(((Sighting *)sighting)->reading);
}

MdvTape *mdv_tape_new(void)
{
    GArray *tape = g_array_new(FALSE, FALSE, sizeof(Sighting));
    g_array_set_clear_func(tape, clear_sighting);
    return tape;
}

void mdv_tape_add(MdvTape *tape, FlxReading *reading, double position, double sweep)
{
    const uint8_t *header = mdv_reading_part(reading, MDV_PART_HEADER);
    const Sighting sighting = {reading,
                               position,
                               sweep,
                               header ? header[MDV_HEADER_NUMBER] : FLX_NONE,
                               header && !mdv_reading_fails(reading, MDV_PART_HEADER),
                               false};
    g_array_append_val(tape, sighting);
}

void mdv_tape_add_repeat(MdvTape *tape, FlxReading *reading)
{
    mdv_tape_add(tape, reading, 0, 0);
    g_array_index(tape, Sighting, tape->len - 1).is_repeat = true;
}

static int compare_order(const void *a, const void *b)
{
    return (uint8_t) - ((const Sighting *)a)->number - (uint8_t) - ((const Sighting *)b)->number;
}

void mdv_tape_sort(MdvTape *tape)
{
    g_array_sort(tape, compare_order); /* stable */
}

/* The tape is a loop, so any index will do. */
static Sighting *at(const MdvTape *tape, guint index)
{
    return &g_array_index(tape, Sighting, index % tape->len);
}

/* -1 as on a real tape, or 1 for an image whose numbers ascend. */
static int32_t find_step(const MdvTape *tape)
{
    int32_t votes = 0;
    for (guint i = 0; i < tape->len; i++) {
        const int32_t step = at(tape, i + 1)->number - at(tape, i)->number;
        votes += ABS(step) == 1 ? step : 0;
    }
    return votes > 0 ? 1 : -1;
}

/* A header that fails its sum still has the right number if it continues a neighbour's. */
static void confirm_by_neighbours(const MdvTape *tape, int32_t step)
{
    for (guint i = 0; i < tape->len; i++) {
        Sighting *first = at(tape, i);
        Sighting *second = at(tape, i + 1);
        if (first->number != FLX_NONE && second->number != FLX_NONE &&
            first->number + step == second->number)
            first->is_sure = second->is_sure = true;
    }
}

/* Numbers the unsure sectors after `start`, if they fill exactly the numbers that are skipped. */
static void number_by_position(const MdvTape *tape, guint start, int32_t step, bool *claimed)
{
    const int32_t before = at(tape, start)->number;
    int32_t count = 0;
    while (!at(tape, start + (guint)count + 1)->is_sure)
        count++;
    if (at(tape, start + (guint)count + 1)->number != before + (count + 1) * step)
        return;
    for (int32_t i = 1; i <= count; i++) {
        if (claimed[before + i * step])
            return;
    }

    for (int32_t i = 1; i <= count; i++) {
        Sighting *sighting = at(tape, start + (guint)i);
        sighting->number = before + i * step;
        sighting->is_sure = claimed[sighting->number] = true;
        sighting->reading->method |= FLX_METHOD_POSITION;
        if (sighting->reading->status == FLX_STATUS_GOOD)
            sighting->reading->status = FLX_STATUS_RECOVERED;
    }
}

static void settle_numbers(const MdvTape *tape)
{
    const int32_t step = find_step(tape);
    bool claimed[MDV_SECTOR_NUMBERS] = {0};
    confirm_by_neighbours(tape, step);
    for (guint i = 0; i < tape->len; i++) {
        if (at(tape, i)->is_sure)
            claimed[at(tape, i)->number] = true;
    }
    for (guint i = 0; i < tape->len; i++) {
        if (at(tape, i)->is_sure)
            number_by_position(tape, i, step, claimed);
    }

    /* The rest may be any sector at all, and must not outrank the one that they pose as. */
    for (guint i = 0; i < tape->len; i++) {
        const Sighting *sighting = at(tape, i);
        if (sighting->is_sure || sighting->number == FLX_NONE)
            continue;
        if (claimed[sighting->number])
            sighting->reading->status = FLX_STATUS_BAD;
        else if (sighting->reading->status != FLX_STATUS_BAD)
            sighting->reading->status = FLX_STATUS_GUESSED;
    }
}

static bool data_sum_is_swapped(const FlxReading *reading)
{
    const FlxCheck *check = mdv_reading_check(reading, MDV_PART_DATA);
    return check && !reading->doubt && mdv_check_is_swapped(check);
}

/* A sum that a tool always stores the wrong way round still confirms all 16 bits. */
static void accept_swapped_sums(const MdvTape *tape)
{
    guint swapped = 0;
    for (guint i = 0; i < tape->len; i++)
        swapped += data_sum_is_swapped(at(tape, i)->reading);
    for (guint i = 0; swapped >= MIN_SWAPPED && i < tape->len; i++) {
        if (data_sum_is_swapped(at(tape, i)->reading))
            at(tape, i)->reading->status = FLX_STATUS_RECOVERED;
    }
}

static void report_sighting(FlxDisk *disk, const FlxRecord *record, const Sighting *sighting)
{
    const FlxReading *reading = sighting->reading;
    const FlxPlace place = flx_place_of_record(record);
    const GPtrArray *earlier = record->readings;
    const FlxReading *last = earlier->len ? earlier->pdata[earlier->len - 1] : NULL;
    if (reading->method & FLX_METHOD_POSITION) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "lost-id", place,
                         "Its header is lost or damaged. It is numbered by its place between its "
                         "neighbours.");
    } else if (!sighting->is_sure) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "doubtful-id", place,
                         "A header with this number fails its sum and is out of order, so its data "
                         "may be another sector's.");
    } else if (last && !sighting->is_repeat && last->capture == reading->capture) {
        const bool same = flx_reading_same_payload(last, reading);
        flx_findings_add(disk->findings, same ? FLX_SEVERITY_NOTE : FLX_SEVERITY_WARNING,
                         "duplicate-sector", place,
                         "The image holds this sector more than once, with %s data.",
                         same ? "the same" : "different");
    }
}

/* The sectors are the first `count` sightings; with a count of 0 they give no places. */
static void move_to_track(MdvTape *tape, guint index, FlxDisk *disk, guint count)
{
    Sighting *sighting = at(tape, index);
    if (sighting->number == FLX_NONE) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "data-without-id",
                         flx_place_of_disk(),
                         "The data %.1f%% of the way round the loop has no header, and its "
                         "neighbours do not show which sector it is.",
                         100 * sighting->position);
        return;
    }

    FlxRecord *record =
        flx_track_ensure_record(flx_disk_ensure_track(disk, 0, 0), sighting->number, MDV_DATA_SIZE);
    if (!record->best && index < count) {
        const bool measured = sighting->sweep > 0;
        record->position = measured ? sighting->position : (double)index / count;
        record->sweep = measured ? sighting->sweep : MDV_FILLED / count;
    }
    report_sighting(disk, record, sighting);
    flx_record_add_reading(record, g_steal_pointer(&sighting->reading));
}

bool mdv_tape_finish(MdvTape *tape, const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    if (!tape->len) {
        return flx_fail(capture->name, error, FLX_ERROR_EMPTY,
                        "looks like a Microdrive image (%s), but holds no QL sectors: the "
                        "cartridge is unformatted, or the image is broken.",
                        capture->container_name);
    }

    /* Images of one cartridge start anywhere on its loop, so only the first gives places. */
    guint placed = 0;
    while (!disk->tracks->len && placed < tape->len && !at(tape, placed)->is_repeat)
        placed++;
    if (placed)
        flx_properties_add(disk->properties, "Sectors stored", "%u", placed);
    if (placed && placed < tape->len)
        flx_properties_add(disk->properties, "Further reads", "%u", tape->len - placed);
    accept_swapped_sums(tape);
    settle_numbers(tape);
    for (guint i = 0; i < tape->len; i++) {
        if (at(tape, i)->is_sure)
            move_to_track(tape, i, disk, placed);
    }
    for (guint i = 0; i < tape->len; i++) {
        if (!at(tape, i)->is_sure)
            move_to_track(tape, i, disk, placed);
    }
    mdv_repair_sectors(disk, flx_disk_ensure_track(disk, 0, 0));
    return true;
}

void mdv_report_truncated(const FlxCapture *capture, FlxDisk *disk, size_t expected_size)
{
    flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "truncated", flx_place_of_disk(),
                     "“%s” ends after %zu of its %zu bytes. The sectors that it holds were read.",
                     capture->name, g_bytes_get_size(capture->file->bytes), expected_size);
}
