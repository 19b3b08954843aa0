/* An audit as a value: a list of edits, each with a target of its own. */
#include "audit/private.h"

const char *const flx_edit_kind_names[] = {"record", "track", "file", "note", NULL};
const char *const flx_edit_text_keys[] = {"origin", "origin", "name", "text"};

static char *copy_text(const char *text)
{
    return text ? g_utf8_make_valid(text, -1) : NULL;
}

static FlxEdit *copy_edit(const FlxEdit *edit)
{
    FlxEdit *copy = g_atomic_rc_box_new(FlxEdit);
    *copy = *edit;
    copy->file = copy_text(edit->file);
    copy->text = copy_text(edit->text);
    copy->payload = edit->payload ? g_bytes_ref(edit->payload) : NULL;
    if (edit->file)
        copy->place = flx_place_of_disk();
    else if (edit->kind == FLX_EDIT_TRACK)
        copy->place.record = FLX_NONE;
    return copy;
}

static void clear_edit(void *data)
{
    FlxEdit *edit = data;
    g_free((char *)edit->file);
    g_free((char *)edit->text);
    g_bytes_unref(edit->payload);
}

static void release_edit(void *edit)
{
    g_atomic_rc_box_release_full(edit, clear_edit);
}

FlxAudit *flx_audit_new_tied(FlxTie *tie)
{
    FlxAudit *audit = g_atomic_rc_box_new(FlxAudit);
    *audit = (FlxAudit){tie, g_ptr_array_new_with_free_func(release_edit)};
    return audit;
}

FlxAudit *flx_audit_new(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);
    return flx_audit_new_tied(flx_tie_new_for_disk(disk));
}

FlxAudit *flx_audit_ref(const FlxAudit *audit)
{
    g_return_val_if_fail(audit != NULL, NULL);
    return g_atomic_rc_box_acquire((FlxAudit *)audit);
}

static void clear_audit(void *data)
{
    FlxAudit *audit = data;
    flx_tie_unref(audit->tie);
    g_ptr_array_unref(audit->edits);
}

void flx_audit_unref(FlxAudit *audit)
{
    if (audit)
        g_atomic_rc_box_release_full(audit, clear_audit);
}

static bool has_target(const FlxEdit *edit, FlxEditKind kind, FlxPlace place, const char *file)
{
    if (edit->kind != kind)
        return false;
    if (file || edit->file)
        return g_strcmp0(edit->file, file) == 0;
    return edit->place.track == place.track && edit->place.side == place.side &&
           (kind == FLX_EDIT_TRACK || edit->place.record == place.record);
}

/* The number of edits when none has this target. */
static guint find_slot(const FlxAudit *audit, FlxEditKind kind, FlxPlace place, const char *file)
{
    guint slot = 0;
    while (slot < flx_audit_count(audit) &&
           !has_target(audit->edits->pdata[slot], kind, place, file))
        slot++;
    return slot;
}

const FlxEdit *flx_audit_find(const FlxAudit *audit, FlxEditKind kind, FlxPlace place,
                              const char *file)
{
    const guint slot = find_slot(audit, kind, place, file);
    return slot < flx_audit_count(audit) ? audit->edits->pdata[slot] : NULL;
}

void flx_audit_put(FlxAudit *audit, const FlxEdit *edit)
{
    FlxEdit *copy = copy_edit(edit);
    const guint slot = find_slot(audit, copy->kind, copy->place, copy->file);
    /* A replacement keeps its turn: a later edit may be about a remnant that this one leaves. */
    if (slot < audit->edits->len)
        g_ptr_array_remove_index(audit->edits, slot);
    g_ptr_array_insert(audit->edits, (gint)slot, copy);
}

static FlxAudit *copy_audit(const FlxAudit *audit)
{
    FlxAudit *copy = flx_audit_new_tied(flx_tie_ref(audit->tie));
    for (guint i = 0; i < audit->edits->len; i++)
        g_ptr_array_add(copy->edits, g_atomic_rc_box_acquire(audit->edits->pdata[i]));
    return copy;
}

FlxAudit *flx_audit_with(const FlxAudit *audit, const FlxEdit *edit)
{
    g_return_val_if_fail(audit != NULL && edit != NULL, NULL);
    g_return_val_if_fail(edit->kind != FLX_EDIT_RECORD || edit->payload != NULL, NULL);
    g_return_val_if_fail(edit->kind != FLX_EDIT_FILE || edit->file != NULL, NULL);
    g_return_val_if_fail(edit->kind != FLX_EDIT_NOTE || edit->text != NULL, NULL);

    FlxAudit *copy = copy_audit(audit);
    flx_audit_put(copy, edit);
    return copy;
}

FlxAudit *flx_audit_without(const FlxAudit *audit, const FlxEdit *edit)
{
    g_return_val_if_fail(audit != NULL && edit != NULL, NULL);

    FlxAudit *copy = copy_audit(audit);
    const guint slot = find_slot(audit, edit->kind, edit->place, edit->file);
    if (slot < copy->edits->len)
        g_ptr_array_remove_index(copy->edits, slot);
    return copy;
}

uint32_t flx_audit_count(const FlxAudit *audit)
{
    return audit ? audit->edits->len : 0;
}

const FlxEdit *flx_audit_edit(const FlxAudit *audit, uint32_t index)
{
    g_return_val_if_fail(index < flx_audit_count(audit), NULL);
    return audit->edits->pdata[index];
}

bool flx_audit_check(const FlxAudit *audit, const FlxDisk *disk, GError **error)
{
    g_return_val_if_fail(audit != NULL && disk != NULL, false);
    return flx_tie_check(audit->tie, disk, error);
}
