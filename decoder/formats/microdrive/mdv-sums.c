/* Reporting sums that fail. Many that fail in one way are the work of the tool that made the
 * image, and are one finding. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"

enum { MIN_SYSTEMATIC = 8 };

typedef struct {
    const MdvSlot *slot;
    const FlxCheck *check;
} Failure;

typedef struct {
    bool (*alike)(const FlxCheck *a, const FlxCheck *b);
    const char *cause;
} Pattern;

static const struct {
    const char *code;
    const char *property;
    const char *noun;
} words[MDV_PART_COUNT] = {
    [MDV_PART_HEADER] = {"bad-header-sum", "Header sums", "header"},
    [MDV_PART_BLOCK_HEADER] = {"bad-block-header-sum", "Block header sums", "block header"},
    [MDV_PART_DATA] = {"bad-sum", "Data sums", "data"},
};

static bool both_swapped(const FlxCheck *a, const FlxCheck *b)
{
    return mdv_check_is_swapped(a) && mdv_check_is_swapped(b);
}

static bool same_stored(const FlxCheck *a, const FlxCheck *b)
{
    return a->stored == b->stored;
}

static bool same_error(const FlxCheck *a, const FlxCheck *b)
{
    return (uint16_t)(a->stored - a->computed) == (uint16_t)(b->stored - b->computed);
}

static bool any_two(G_GNUC_UNUSED const FlxCheck *a, G_GNUC_UNUSED const FlxCheck *b)
{
    return true;
}

static const Pattern patterns[] = {
    {both_swapped, "is stored with its two bytes exchanged"},
    {same_stored, "is one and the same wrong value"},
    {same_error, "is wrong by one and the same amount"},
};

static const Pattern no_pattern = {any_two, "is wrong"};

static bool is_needed(const MdvSlot *slot)
{
    return slot->record->number == MDV_MAP_SECTOR || mdv_slot_is_allocated(slot) || slot->is_live;
}

static FlxSeverity severity_of(const Failure *failure, MdvPart part)
{
    const MdvSlot *slot = failure->slot;
    if (!is_needed(slot))
        return FLX_SEVERITY_NOTE;
    const bool lost = part == MDV_PART_DATA && !flx_status_is_sound(slot->record->status);
    return lost ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING;
}

static const char *consequence(const Failure *failure, MdvPart part)
{
    const MdvSlot *slot = failure->slot;
    if (!is_needed(slot))
        return "The sector is not in use.";
    if (part != MDV_PART_DATA)
        return "The data has a sum of its own.";
    if (flx_status_is_sound(slot->record->status))
        return "Another reading stands in for this one.";
    if (slot->record->status == FLX_STATUS_GUESSED)
        return "The bytes that are shown make it hold, but are a guess.";
    return "Some of its bytes may be wrong.";
}

static void report_one(const MdvVolume *volume, MdvPart part, const Failure *failure)
{
    flx_findings_add(volume->disk->findings, severity_of(failure, part), words[part].code,
                     flx_place_of_record(failure->slot->record),
                     "The %s sum is stored as %04X, but the bytes add up to %04X. %s",
                     words[part].noun, failure->check->stored, failure->check->computed,
                     consequence(failure, part));
}

static void report_unread(const MdvVolume *volume, const Failure *failure)
{
    const FlxRecord *record = failure->slot->record;
    g_autoptr(GArray) ranges = flx_record_unread_ranges(record);
    size_t count = 0;
    for (guint i = 0; i < ranges->len; i++)
        count += g_array_index(ranges, FlxRange, i).length;
    if (flx_status_is_sound(record->status))
        return;
    g_autofree char *lost =
        count ? g_strdup_printf("%zu of its bytes could not be read, the first at offset %zu",
                                count, g_array_index(ranges, FlxRange, 0).offset)
              : g_strdup("Its data could not be read to the end of its sum");
    flx_findings_add(volume->disk->findings, severity_of(failure, MDV_PART_DATA), "unread-bytes",
                     flx_place_of_record(record), "%s, so the rest cannot be checked.%s", lost,
                     is_needed(failure->slot) ? "" : " The sector is not in use.");
}

/* Reports and removes the failures that are like `model`. */
static void report_together(const MdvVolume *volume, MdvPart part, GArray *failures,
                            const Pattern *pattern, const FlxCheck *model)
{
    FlxSeverity severity = FLX_SEVERITY_WARNING;
    uint32_t count = 0;
    const char *outcome = " None of them is in use.";
    for (guint i = failures->len; i-- > 0;) {
        const Failure *failure = &g_array_index(failures, Failure, i);
        if (!pattern->alike(model, failure->check))
            continue;
        severity = MAX(severity, severity_of(failure, part));
        outcome = is_needed(failure->slot) ? "" : outcome;
        count++;
        g_array_remove_index(failures, i);
    }
    flx_findings_add(volume->disk->findings, severity, "systematic-sums", flx_place_of_disk(),
                     "The %s sum of %u sectors %s, which points to the tool that made the image "
                     "rather than to the tape.%s",
                     words[part].noun, count, pattern->cause,
                     severity == FLX_SEVERITY_ERROR ? " Their data cannot be checked." : outcome);
}

/* The failure that most others are like, or NULL when there are too few to blame a tool. */
static const FlxCheck *find_model(const GArray *failures, const Pattern *pattern)
{
    const FlxCheck *model = NULL;
    guint most = MIN_SYSTEMATIC - 1;
    for (guint i = 0; i < MIN(failures->len, MDV_SECTOR_NUMBERS); i++) {
        const FlxCheck *check = g_array_index(failures, Failure, i).check;
        guint count = 0;
        for (guint j = 0; j < failures->len; j++)
            count += pattern->alike(check, g_array_index(failures, Failure, j).check);
        if (count > most) {
            most = count;
            model = check;
        }
    }
    return model;
}

/* The reading that speaks for a sector's sum: none of the user's, nor one fitted to the sum. */
static const FlxReading *find_witness(const FlxRecord *record, MdvPart part)
{
    const FlxMethod unfit = FLX_METHOD_EDIT | FLX_METHOD_GUESS;
    const FlxReading *found =
        part == MDV_PART_DATA ? record->best : mdv_record_headed_reading(record);
    for (guint i = 0; found && found->method & unfit && i < record->readings->len; i++)
        found = record->readings->pdata[i];
    return found && !(found->method & unfit) ? found : NULL;
}

static void count_sums(const MdvVolume *volume, MdvPart part)
{
    const FlxMethod derived = FLX_METHOD_EDIT | FLX_METHOD_COMBINED | FLX_METHOD_REALIGNED;
    uint32_t good = 0;
    uint32_t bad = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const FlxRecord *record = volume->slots[i].record;
        for (guint j = 0; record && j < record->readings->len; j++) {
            const FlxReading *reading = record->readings->pdata[j];
            if (reading->method & derived)
                continue;
            bad += mdv_reading_fails(reading, part);
            good += !mdv_reading_fails(reading, part) && mdv_reading_check(reading, part);
        }
    }
    GPtrArray *properties = volume->disk->properties;
    if (good || bad)
        flx_properties_add(properties, words[part].property, "%u good, %u bad", good, bad);
    else
        flx_properties_add(properties, words[part].property, "not stored");
}

/* Reports the sectors that lack bytes. Gives how many of the others have a sum of this part. */
static uint32_t collect_failures(const MdvVolume *volume, MdvPart part, GArray *failures)
{
    uint32_t total = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const MdvSlot *slot = &volume->slots[i];
        const FlxReading *reading = slot->record ? find_witness(slot->record, part) : NULL;
        if (!reading)
            continue;
        const Failure failure = {slot, mdv_reading_check(reading, part)};
        if (part == MDV_PART_DATA &&
            flx_reading_is_unread(reading, reading->payload_offset, reading->frame_size)) {
            report_unread(volume, &failure);
        } else if (failure.check) {
            total++;
            if (mdv_reading_fails(reading, part))
                g_array_append_val(failures, failure);
        }
    }
    return total;
}

static void report_part(const MdvVolume *volume, MdvPart part)
{
    g_autoptr(GArray) failures = g_array_new(FALSE, FALSE, sizeof(Failure));
    const uint32_t total = collect_failures(volume, part, failures);
    const bool by_tool = !flx_disk_has_flux(volume->disk);
    count_sums(volume, part);
    for (size_t i = 0; by_tool && i < G_N_ELEMENTS(patterns); i++) {
        const FlxCheck *model = find_model(failures, &patterns[i]);
        if (model)
            report_together(volume, part, failures, &patterns[i], model);
    }
    if (by_tool && failures->len >= MIN_SYSTEMATIC && failures->len > total - total / 10)
        report_together(volume, part, failures, &no_pattern, NULL);
    for (guint i = 0; i < failures->len; i++)
        report_one(volume, part, &g_array_index(failures, Failure, i));
}

void mdv_report_sums(const MdvVolume *volume)
{
    for (MdvPart part = 0; part < MDV_PART_COUNT; part++)
        report_part(volume, part);
}
