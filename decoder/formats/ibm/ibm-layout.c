/* The sectors that a track has lost whole, ID and all. Each track has a layout of its own, so a
 * number counts as lost only on evidence: room for it on the track, and its like on others. */
#include "formats/ibm/ibm-slots.h"
#include "model/build.h"

typedef struct {
    GArray *slots; /* IbmSlot, by number, as the first such track has them */
    FlxCode code;
    guint tracks; /* that have it */
} Layout;

typedef struct {
    FlxDisk *disk;
    GPtrArray *layouts;
    GHashTable *of_track; /* FlxTrack to Layout, as they were read */
} Survey;

/* Sectors to a track, ascending, in formats that were sold. */
static const struct {
    FlxCode code;
    uint32_t size;
    uint8_t counts[12];
} standard_formats[] = {
    {FLX_CODE_FM, 128, {16, 18, 26}},
    {FLX_CODE_FM, 256, {9, 10, 15}},
    {FLX_CODE_FM, 512, {5, 8}},
    {FLX_CODE_MFM, 256, {16, 18, 26, 32}},
    {FLX_CODE_MFM, 512, {8, 9, 10, 11, 15, 18, 19, 20, 21, 36}},
    {FLX_CODE_MFM, 1024, {5, 8, 10, 11}},
};

static GArray *slots_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(IbmSlot));
}

static void free_layout(void *data)
{
    Layout *layout = data;
    g_array_unref(layout->slots);
    g_free(layout);
}

/* What `whole` has beyond `part`, or NULL unless it has all of that. */
static GArray *surplus_of(const GArray *whole, const GArray *part)
{
    g_autoptr(GArray) surplus = slots_new();
    guint matched = 0;
    for (guint i = 0; i < whole->len; i++) {
        const IbmSlot *slot = ibm_slot_at(whole, i);
        if (matched < part->len && ibm_slot_at(part, matched)->number == slot->number &&
            ibm_slot_at(part, matched)->size == slot->size)
            matched++;
        else
            g_array_append_vals(surplus, slot, 1);
    }
    return matched == part->len ? g_steal_pointer(&surplus) : NULL;
}

static void survey_track(const Survey *survey, const FlxTrack *track)
{
    g_autoptr(GArray) slots = ibm_slots_of(track);
    while (slots->len && ibm_slot_at(slots, slots->len - 1)->number >= IBM_NUMBERS)
        g_array_set_size(slots, slots->len - 1);
    if (!slots->len)
        return;

    const FlxCode code = ibm_track_code(survey->disk, track);
    Layout *layout = NULL;
    for (guint i = 0; !layout && i < survey->layouts->len; i++) {
        Layout *known = survey->layouts->pdata[i];
        const bool may_match = known->code == code && known->slots->len == slots->len;
        g_autoptr(GArray) surplus = may_match ? surplus_of(known->slots, slots) : NULL;
        layout = surplus ? known : NULL;
    }
    if (!layout) {
        layout = g_new(Layout, 1);
        *layout = (Layout){g_steal_pointer(&slots), code, 0};
        g_ptr_array_add(survey->layouts, layout);
    }
    layout->tracks++;
    g_hash_table_insert(survey->of_track, (void *)track, layout);
}

/* The commonest layout that has all of this one and more, or NULL. */
static const Layout *fuller_than(const Survey *survey, const Layout *own)
{
    const Layout *best = NULL;
    for (guint i = 0; i < survey->layouts->len; i++) {
        const Layout *other = survey->layouts->pdata[i];
        if (other->code != own->code || other->slots->len <= own->slots->len ||
            (best && (other->tracks < best->tracks ||
                      (other->tracks == best->tracks && other->slots->len <= best->slots->len))))
            continue;
        g_autoptr(GArray) surplus = surplus_of(other->slots, own->slots);
        best = surplus ? other : best;
    }
    return best;
}

/* Whether a side has the layout further in (`direction` 1) or further out (-1) than a track. */
static bool lies_beyond(const Survey *survey, const FlxTrack *track, const Layout *layout,
                        int32_t direction)
{
    for (guint i = 0; i < survey->disk->tracks->len; i++) {
        const FlxTrack *other = survey->disk->tracks->pdata[i];
        if (other->side == track->side && (other->number - track->number) * direction > 0 &&
            g_hash_table_lookup(survey->of_track, other) == layout)
            return true;
    }
    return false;
}

/* Zones, and tracks of a format's own such as the first, reach to the edge of the disk. */
static bool is_exception(const Survey *survey, const FlxTrack *track, const Layout *own,
                         const Layout *fuller)
{
    const guint rare = 8;
    if (fuller->tracks < own->tracks)
        return false;
    if (lies_beyond(survey, track, fuller, 1) && lies_beyond(survey, track, fuller, -1))
        return true;
    return 2 * own->slots->len >= fuller->slots->len &&
           (own->tracks == 1 || own->tracks * rare <= fuller->tracks);
}

static void add_records(FlxTrack *track, const GArray *slots)
{
    for (guint i = 0; i < slots->len; i++) {
        const IbmSlot *slot = ibm_slot_at(slots, i);
        FlxRecord *record = flx_track_ensure_record(track, slot->number, slot->size);
        record->position = slot->position;
        record->sweep = slot->sweep;
    }
}

static bool complete_by_others(const Survey *survey, FlxTrack *track, const Layout *own)
{
    const Layout *fuller = fuller_than(survey, own);
    if (!fuller)
        return false;
    g_autoptr(GArray) wanted = surplus_of(fuller->slots, own->slots);
    const bool is_unusual = is_exception(survey, track, own, fuller);
    if (!ibm_track_is_timed(track)) {
        const bool is_lost = is_unusual || (track->passes->len && fuller->tracks >= own->tracks);
        if (is_lost)
            ibm_slots_spread(track, wanted, fuller->slots);
        return is_lost;
    }

    /* Damage upsets the count of cells, so that the room may seem a little short. */
    g_autoptr(GArray) placed = ibm_slots_place(track, wanted, true);
    if (2 * placed->len <= wanted->len || !(is_unusual || ibm_slots_are_disturbed(track, placed)))
        return false;
    add_records(track, wanted);
    add_records(track, placed);
    return true;
}

/* Adds all of `count` sectors from `first` on, or none. What several tracks lack alike, with gap
 * bytes in its place, was never formatted. */
static bool add_run(FlxTrack *track, const Layout *own, IbmSlot first, int32_t count,
                    bool needs_damage)
{
    g_autoptr(GArray) wanted = slots_new();
    for (; count > 0 && first.number < IBM_NUMBERS; count--, first.number++)
        g_array_append_val(wanted, first);
    g_autoptr(GArray) placed = ibm_slots_place(track, wanted, false);
    if (!placed->len || placed->len < wanted->len ||
        ((needs_damage || own->tracks > 1) && !ibm_slots_are_disturbed(track, placed)))
        return false;
    add_records(track, placed);
    return true;
}

/* How many a standard format has beyond `count`, or 0. */
static int32_t short_of_standard(FlxCode code, uint32_t size, guint count, bool *is_standard)
{
    for (size_t i = 0; i < G_N_ELEMENTS(standard_formats); i++) {
        if (standard_formats[i].code != code || standard_formats[i].size != size)
            continue;
        for (const uint8_t *standard = standard_formats[i].counts; *standard; standard++) {
            *is_standard |= *standard == count;
            if (*standard > count)
                return *standard - (int32_t)count;
        }
    }
    return 0;
}

static void complete_end(FlxTrack *track, const Layout *own)
{
    /* A first track in a format of its own has no like to go by, but is nearly always standard. */
    const int32_t most_unseen =
        track->number == 0 && ibm_slot_at(own->slots, 0)->size <= 256 ? 2 : 0;
    for (bool is_growing = true; is_growing;) {
        const IbmGeometry geometry = ibm_track_geometry(track);
        if (geometry.last - geometry.first + 1 != (int32_t)track->records->len)
            return;
        bool is_standard = false;
        const int32_t count =
            short_of_standard(own->code, geometry.size, track->records->len, &is_standard);
        is_growing =
            add_run(track, own, (IbmSlot){.number = geometry.last + 1, .size = geometry.size},
                    count, is_standard || count > most_unseen);
    }
}

static void complete_by_numbers(FlxTrack *track, const Layout *own)
{
    for (guint i = own->slots->len; i-- > 0;) {
        const IbmSlot *slot = ibm_slot_at(own->slots, i);
        const int32_t first = i ? ibm_slot_at(own->slots, i - 1)->number + 1 : 1;
        add_run(track, own, (IbmSlot){.number = first, .size = slot->size}, slot->number - first,
                false);
    }
    complete_end(track, own);
}

static bool is_lost(const FlxTrack *track, int32_t number)
{
    const FlxRecord *record = flx_track_find_record(track, number);
    return record && !record->best && !record->has_id;
}

/* One finding for each run of sectors. */
static void report_lost(FlxDisk *disk, const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!is_lost(track, record->number) || is_lost(track, record->number - 1))
            continue;
        int32_t last = record->number;
        while (is_lost(track, last + 1))
            last++;
        g_autofree char *others =
            last > record->number ? g_strdup_printf(" The same goes for all up to number %d.", last)
                                  : g_strdup("");
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "missing-record",
                         flx_place_of_record(record), "%s%s",
                         track->passes->len ? "Neither its ID nor its data was found."
                                            : "The image lacks it, though other tracks have it.",
                         others);
    }
}

void ibm_add_lost_sectors(FlxDisk *disk)
{
    g_autoptr(GPtrArray) layouts = g_ptr_array_new_with_free_func(free_layout);
    g_autoptr(GHashTable) of_track = g_hash_table_new(NULL, NULL);
    const Survey survey = {disk, layouts, of_track};
    for (guint i = 0; i < disk->tracks->len; i++)
        survey_track(&survey, disk->tracks->pdata[i]);

    for (guint i = 0; i < disk->tracks->len; i++) {
        FlxTrack *track = disk->tracks->pdata[i];
        const Layout *own = g_hash_table_lookup(of_track, track);
        const guint before = track->records->len;
        if (!own)
            continue;
        if (!complete_by_others(&survey, track, own) && ibm_track_is_timed(track))
            complete_by_numbers(track, own);
        if (track->records->len > before)
            report_lost(disk, track);
    }
}
