#include "diagnosis/names.h"

#include "model/plural.h"

/* `numbers` are int32_t, ascending and apart. */
static GString *name_numbers(const char *noun, const GArray *numbers, guint most_runs)
{
    const int32_t *number = (const int32_t *)numbers->data;
    const guint count = numbers->len;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s%s ", noun, flx_plural(count));
    for (guint first = 0, last = 0, runs = 0; first < count; first = ++last) {
        if (runs++ == most_runs) {
            g_string_printf(text, "%u %ss from %d to %d", count, noun, number[0],
                            number[count - 1]);
            break;
        }
        while (last + 1 < count && number[last + 1] - 1 == number[last])
            last++;
        const char *joint = !first ? "" : last + 1 == count ? " and " : ", ";
        g_string_append_printf(text, "%s%d", joint, number[first]);
        if (last > first)
            g_string_append_printf(text, "–%d", number[last]);
    }
    return text;
}

char *flx_name_tracks(const FlxDisk *disk, const GPtrArray *tracks, guint most_runs)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int32_t));
    const FlxTrack *last = NULL;
    bool one_side = true;
    for (guint i = 0; i < tracks->len; last = tracks->pdata[i++]) {
        const FlxTrack *track = tracks->pdata[i];
        one_side &= !last || track->side == last->side;
        if (!last || track->number != last->number)
            g_array_append_val(numbers, track->number);
    }
    GString *text = name_numbers("track", numbers, most_runs);
    if (last && one_side && (disk->n_sides > 1 || last->side))
        g_string_append_printf(text, ", side %d", last->side);
    return g_string_free(text, FALSE);
}

char *flx_name_records(const FlxDisk *disk, const GPtrArray *records, guint most_runs)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int32_t));
    for (guint i = 0; i < records->len; i++)
        g_array_append_val(numbers, ((const FlxRecord *)records->pdata[i])->number);
    return g_string_free(name_numbers(disk->medium->record_word, numbers, most_runs), FALSE);
}

static const char *owner_of(const FlxDisk *disk, const FlxRecord *record)
{
    const char *directory = disk->medium->directory_word;
    if (record->file && !record->file->remnant)
        return record->file->name;
    return record->role && directory && !g_ascii_strcasecmp(record->role, directory) ? directory
                                                                                     : NULL;
}

FlxLoss flx_loss_of(const FlxDisk *disk, const GPtrArray *records)
{
    FlxLoss loss = {.owners = g_ptr_array_new()};
    const char *last = NULL;
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        if (flx_status_is_sound(record->status))
            continue;
        loss.first = loss.unsound++ ? loss.first : record;
        const char *owner = owner_of(disk, record);
        loss.in_use += owner != NULL;
        if (owner && owner != last && !g_ptr_array_find(loss.owners, owner, NULL))
            g_ptr_array_add(loss.owners, (void *)owner);
        last = owner;
    }
    return loss;
}

void flx_loss_clear(FlxLoss *loss)
{
    g_ptr_array_unref(loss->owners);
}

void flx_append_owners(GString *text, const FlxLoss *loss)
{
    const guint most = 6;
    const guint count = loss->owners->len;
    const guint named = count > most ? most - 1 : count;
    for (guint i = 0; i < named; i++) {
        const char *joint = !i ? "" : i + 1 == count ? " and " : ", ";
        g_string_append_printf(text, "%s%s", joint, (const char *)loss->owners->pdata[i]);
    }
    if (named < count)
        g_string_append_printf(text, " and %u more", count - named);
}

void flx_append_loss(GString *text, const FlxDisk *disk, const FlxLoss *loss)
{
    if (!loss->unsound)
        return;
    g_string_append_printf(text, "%u %s%s not sound, ", loss->unsound, disk->medium->record_word,
                           loss->unsound == 1 ? " is" : "s are");
    if (loss->in_use && loss->in_use < loss->unsound)
        g_string_append_printf(text, "%u of them ", loss->in_use);
    g_string_append(text, loss->in_use ? "in " : "outside any file");
    flx_append_owners(text, loss);
    g_string_append_c(text, '.');
}
