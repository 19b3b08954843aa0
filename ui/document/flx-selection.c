#include "flx-selection.h"

#include "flx-piece.h"

typedef struct {
    const FlxFile *file;
    const FlxTrack *track;
    const FlxRecord *record;
    const FlxReading *reading;
    FlxRange bytes;
    FlxRange file_bytes;
    FlxBand band;
    bool whole_file;
} Picked;

struct _FlxSelection {
    GObject parent_instance;
    FlxDisk *disk;
    Picked picked;
};

G_DEFINE_FINAL_TYPE(FlxSelection, flx_selection, G_TYPE_OBJECT)

static guint changed_signal;

static void flx_selection_finalize(GObject *object)
{
    flx_disk_unref(FLX_SELECTION(object)->disk);
    G_OBJECT_CLASS(flx_selection_parent_class)->finalize(object);
}

static void flx_selection_class_init(FlxSelectionClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_selection_finalize;
    changed_signal = g_signal_new("changed", FLX_TYPE_SELECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void flx_selection_init(FlxSelection *self G_GNUC_UNUSED)
{
}

FlxSelection *flx_selection_new(void)
{
    return g_object_new(FLX_TYPE_SELECTION, NULL);
}

static bool same_range(FlxRange a, FlxRange b)
{
    return a.offset == b.offset && a.length == b.length;
}

/* The part of `range` that lies in `window`, moved to where the window starts at `base`. */
static FlxRange translate(FlxRange range, FlxRange window, size_t base)
{
    const size_t from = MAX(range.offset, window.offset);
    const size_t to = MIN(range.offset + range.length, window.offset + window.length);
    return from < to ? (FlxRange){from - window.offset + base, to - from} : (FlxRange){0};
}

static void commit(FlxSelection *self, Picked next)
{
    const Picked old = self->picked;
    guint what = 0;
    what |= old.file != next.file ? FLX_CHANGED_FILE : 0;
    what |= old.track != next.track ? FLX_CHANGED_TRACK : 0;
    what |= old.record != next.record ? FLX_CHANGED_RECORD : 0;
    what |= old.reading != next.reading ? FLX_CHANGED_READING : 0;
    what |= old.whole_file != next.whole_file ? FLX_CHANGED_SCOPE : 0;
    if (!same_range(old.bytes, next.bytes) || !same_range(old.file_bytes, next.file_bytes))
        what |= FLX_CHANGED_BYTES;
    if (old.band.from_ns != next.band.from_ns || old.band.to_ns != next.band.to_ns)
        what |= FLX_CHANGED_BAND;
    self->picked = next;
    if (what)
        g_signal_emit(self, changed_signal, 0, what);
}

static Picked pick_record(const FlxSelection *self, const FlxRecord *record)
{
    Picked next = {.band = self->picked.band, .record = record};
    if (!record)
        return next;
    next.track = record->track;
    next.reading = record->best;
    /* Files may overlap; the one that is being looked at then stays. */
    const FlxFile *current = self->picked.file;
    next.file = current && flx_file_piece_of(current, record) ? current : record->file;
    return next;
}

static Picked pick_file_bytes(const FlxSelection *self, const FlxFile *file, FlxRange bytes)
{
    const FlxPiece *piece = flx_file_piece_at(file, bytes.offset);
    Picked next = pick_record(self, piece ? piece->record : NULL);
    next.file = file;
    next.whole_file = true;
    next.file_bytes = translate(bytes, (FlxRange){0, g_bytes_get_size(file->data)}, 0);
    if (piece && next.reading) {
        const FlxRange share = translate(bytes, (FlxRange){piece->file_offset, piece->length},
                                         next.reading->payload_offset + piece->record_offset);
        next.bytes = translate(share, (FlxRange){0, next.reading->frame_size}, 0);
    }
    return next;
}

/* The first doubtful bytes of a piece, or else all of it. */
static FlxRange likeliest_fault(const FlxPiece *piece)
{
    const FlxRange window = {piece->record_offset, piece->length};
    g_autoptr(GArray) doubts =
        flx_piece_bytes(piece) ? flx_record_doubtful_ranges(piece->record) : NULL;
    for (guint i = 0; doubts && i < doubts->len; i++) {
        const FlxRange run =
            translate(g_array_index(doubts, FlxRange, i), window, piece->file_offset);
        if (run.length)
            return run;
    }
    return (FlxRange){piece->file_offset, piece->length};
}

static Picked pick_file(const FlxSelection *self, const FlxFile *file)
{
    if (!file)
        return pick_record(self, NULL);
    const FlxPiece *damaged = flx_file_first_damage(file);
    if (damaged)
        return pick_file_bytes(self, file, likeliest_fault(damaged));
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (piece->record)
            return pick_file_bytes(self, file, (FlxRange){piece->file_offset, 0});
    }
    return pick_file_bytes(self, file, (FlxRange){0});
}

static void pick_bytes(Picked *picked, FlxRange bytes)
{
    const FlxReading *reading = picked->reading;
    const FlxPiece *piece = picked->file ? flx_file_piece_of(picked->file, picked->record) : NULL;
    picked->bytes = translate(bytes, (FlxRange){0, reading ? reading->frame_size : 0}, 0);
    picked->file_bytes = (FlxRange){0};
    if (piece && reading) {
        const FlxRange share = {reading->payload_offset + piece->record_offset, piece->length};
        picked->file_bytes = translate(picked->bytes, share, piece->file_offset);
    }
}

/* What `old` picked, as it is in the selection's new disk. */
static Picked pick_again(const FlxSelection *self, Picked old)
{
    const FlxDisk *disk = self->disk;
    const FlxRecord *record =
        old.record ? flx_disk_find_record(disk, flx_place_of_record(old.record)) : NULL;
    Picked next = pick_record(self, record);
    next.band = old.band;
    if (!record && old.track)
        next.track = flx_disk_find_track(disk, old.track->number, old.track->side);

    const FlxFile *namesake = old.file ? flx_disk_find_file(disk, old.file->name) : NULL;
    if (namesake && (!record || flx_file_piece_of(namesake, record)))
        next.file = namesake;
    next.whole_file = old.whole_file && next.file;
    pick_bytes(&next, old.bytes);
    if (next.whole_file && next.file == namesake)
        next.file_bytes =
            translate(old.file_bytes, (FlxRange){0, g_bytes_get_size(namesake->data)}, 0);
    return next;
}

void flx_selection_set_disk(FlxSelection *self, const FlxDisk *disk, bool keep_place)
{
    g_return_if_fail(FLX_IS_SELECTION(self));

    /* The old disk lives until every view has let go of it. */
    g_autoptr(FlxDisk) old_disk = self->disk;
    const Picked old = self->picked;
    self->disk = disk ? flx_disk_ref(disk) : NULL;
    self->picked = (Picked){0};
    if (disk && old_disk && keep_place)
        self->picked = pick_again(self, old);
    g_signal_emit(self, changed_signal, 0, G_MAXUINT);
}

void flx_selection_select_file(FlxSelection *self, const FlxFile *file)
{
    g_return_if_fail(FLX_IS_SELECTION(self));
    commit(self, pick_file(self, file));
}

void flx_selection_select_track(FlxSelection *self, const FlxTrack *track)
{
    g_return_if_fail(FLX_IS_SELECTION(self));
    commit(self, (Picked){.track = track, .band = self->picked.band});
}

void flx_selection_select_record(FlxSelection *self, const FlxRecord *record)
{
    g_return_if_fail(FLX_IS_SELECTION(self));
    commit(self, pick_record(self, record));
}

void flx_selection_select_place(FlxSelection *self, FlxPlace place)
{
    g_return_if_fail(FLX_IS_SELECTION(self) && self->disk != NULL);

    const FlxRecord *record = flx_disk_find_record(self->disk, place);
    if (record)
        flx_selection_select_record(self, record);
    else
        flx_selection_select_track(self, flx_disk_find_track(self->disk, place.track, place.side));
}

void flx_selection_select_reading(FlxSelection *self, const FlxReading *reading)
{
    g_return_if_fail(FLX_IS_SELECTION(self));

    Picked next = self->picked;
    next.reading = reading;
    next.whole_file = false;
    pick_bytes(&next, next.bytes);
    commit(self, next);
}

void flx_selection_select_bytes(FlxSelection *self, FlxRange bytes)
{
    g_return_if_fail(FLX_IS_SELECTION(self));

    Picked next = self->picked;
    next.whole_file = false;
    pick_bytes(&next, bytes);
    commit(self, next);
}

void flx_selection_select_payload(FlxSelection *self, const FlxRecord *record, FlxRange bytes)
{
    g_return_if_fail(FLX_IS_SELECTION(self) && record != NULL);

    Picked next = pick_record(self, record);
    if (record->best)
        pick_bytes(&next,
                   translate(bytes, (FlxRange){0, record->size}, record->best->payload_offset));
    commit(self, next);
}

void flx_selection_select_file_bytes(FlxSelection *self, const FlxFile *file, FlxRange bytes)
{
    g_return_if_fail(FLX_IS_SELECTION(self) && file != NULL);
    commit(self, pick_file_bytes(self, file, bytes));
}

void flx_selection_select_band(FlxSelection *self, FlxBand band)
{
    g_return_if_fail(FLX_IS_SELECTION(self));

    Picked next = self->picked;
    next.band = band;
    commit(self, next);
}

const FlxDisk *flx_selection_get_disk(const FlxSelection *self)
{
    return self->disk;
}

const FlxFile *flx_selection_get_file(const FlxSelection *self)
{
    return self->picked.file;
}

const FlxTrack *flx_selection_get_track(const FlxSelection *self)
{
    return self->picked.track;
}

const FlxRecord *flx_selection_get_record(const FlxSelection *self)
{
    return self->picked.record;
}

const FlxReading *flx_selection_get_reading(const FlxSelection *self)
{
    return self->picked.reading;
}

FlxRange flx_selection_get_bytes(const FlxSelection *self)
{
    return self->picked.bytes;
}

FlxRange flx_selection_get_file_bytes(const FlxSelection *self)
{
    return self->picked.file_bytes;
}

FlxBand flx_selection_get_band(const FlxSelection *self)
{
    return self->picked.band;
}

bool flx_selection_is_whole_file(const FlxSelection *self)
{
    return self->picked.whole_file;
}

FlxPlace flx_selection_get_place(const FlxSelection *self)
{
    if (self->picked.record)
        return flx_place_of_record(self->picked.record);
    return self->picked.track ? flx_place_of_track(self->picked.track) : flx_place_of_disk();
}
