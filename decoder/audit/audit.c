/* An audit as a value: a list of edits, each with a target of its own. */
#include "audit/private.h"
#include "model/build.h"

const char *const flx_edit_kind_names[] = {"record", "track", "file", "note", "layout", NULL};
const char *const flx_edit_text_keys[] = {"origin", "origin", "name", "text", "declaration"};

static char *copy_text(const char *text)
{
    return text ? g_utf8_make_valid(text, -1) : NULL;
}

char *flx_audit_copy_label(const char *text)
{
    return text && *text ? copy_text(text) : NULL;
}

static GBytes *share_bytes(GBytes *bytes)
{
    return bytes ? g_bytes_ref(bytes) : NULL;
}

enum { ENTRY_TEXTS = 7 };

static void list_texts(FlxAuditEntry *entry, const char **texts[ENTRY_TEXTS])
{
    FlxEditDetails *details = &entry->details;
    const char **const all[ENTRY_TEXTS] = {
        &entry->edit.file,   &entry->edit.text,   &details->origin,      &details->operator_name,
        &details->twin.disk, &details->twin.file, &details->twin.sha256,
    };
    for (size_t i = 0; i < ENTRY_TEXTS; i++)
        texts[i] = all[i];
}

static FlxAuditEntry *copy_entry(const FlxAuditEntry *entry)
{
    FlxAuditEntry *copy = g_atomic_rc_box_new(FlxAuditEntry);
    *copy = *entry;
    const char **texts[ENTRY_TEXTS];
    list_texts(copy, texts);
    for (size_t i = 0; i < ENTRY_TEXTS; i++)
        *texts[i] = copy_text(*texts[i]);
    copy->edit.payload = share_bytes(entry->edit.payload);
    copy->details.old_payload = share_bytes(entry->details.old_payload);
    copy->details.old_unread = share_bytes(entry->details.old_unread);
    if (copy->edit.file)
        copy->edit.place = flx_place_of_disk();
    else if (copy->edit.kind == FLX_EDIT_TRACK)
        copy->edit.place.record = FLX_NONE;
    return copy;
}

static void clear_entry(void *data)
{
    FlxAuditEntry *entry = data;
    const char **texts[ENTRY_TEXTS];
    list_texts(entry, texts);
    for (size_t i = 0; i < ENTRY_TEXTS; i++)
        g_free((char *)*texts[i]);
    g_bytes_unref(entry->edit.payload);
    g_bytes_unref(entry->details.old_payload);
    g_bytes_unref(entry->details.old_unread);
}

static void release_entry(void *entry)
{
    g_atomic_rc_box_release_full(entry, clear_entry);
}

FlxAudit *flx_audit_new_tied(FlxTie *tie)
{
    FlxAudit *audit = g_atomic_rc_box_new(FlxAudit);
    *audit = (FlxAudit){.tie = tie, .edits = g_ptr_array_new_with_free_func(release_entry)};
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
    g_free(audit->accession);
    g_free(audit->operator_name);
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
           !has_target(flx_audit_edit(audit, slot), kind, place, file))
        slot++;
    return slot;
}

const FlxEdit *flx_audit_find(const FlxAudit *audit, FlxEditKind kind, FlxPlace place,
                              const char *file)
{
    const guint slot = find_slot(audit, kind, place, file);
    return slot < flx_audit_count(audit) ? flx_audit_edit(audit, slot) : NULL;
}

static const FlxAuditEntry *find_entry(const FlxAudit *audit, const FlxEdit *edit)
{
    const guint slot = find_slot(audit, edit->kind, edit->place, edit->file);
    return slot < flx_audit_count(audit) ? audit->edits->pdata[slot] : NULL;
}

const FlxEditDetails *flx_audit_details(const FlxAudit *audit, const FlxEdit *edit)
{
    static const FlxEditDetails none;
    const FlxAuditEntry *entry = edit ? find_entry(audit, edit) : NULL;
    return entry ? &entry->details : &none;
}

void flx_audit_put(FlxAudit *audit, const FlxAuditEntry *entry)
{
    FlxAuditEntry *copy = copy_entry(entry);
    const guint slot = find_slot(audit, copy->edit.kind, copy->edit.place, copy->edit.file);
    /* A replacement keeps its turn: a later edit may be about a remnant that this one leaves. */
    if (slot < audit->edits->len)
        g_ptr_array_remove_index(audit->edits, slot);
    g_ptr_array_insert(audit->edits, (gint)slot, copy);
}

static FlxAudit *copy_audit(const FlxAudit *audit)
{
    FlxAudit *copy = flx_audit_new_tied(flx_tie_ref(audit->tie));
    copy->accession = g_strdup(audit->accession);
    copy->operator_name = g_strdup(audit->operator_name);
    for (guint i = 0; i < audit->edits->len; i++)
        g_ptr_array_add(copy->edits, g_atomic_rc_box_acquire(audit->edits->pdata[i]));
    return copy;
}

static FlxAudit *with_stamped(const FlxAudit *audit, FlxAuditEntry entry)
{
    entry.details.time = g_get_real_time() / G_USEC_PER_SEC;
    entry.details.operator_name = audit->operator_name;
    FlxAudit *copy = copy_audit(audit);
    flx_audit_put(copy, &entry);
    return copy;
}

static bool is_complete(const FlxEdit *edit)
{
    switch (edit->kind) {
    case FLX_EDIT_RECORD:
        return edit->payload;
    case FLX_EDIT_TRACK:
        return true;
    case FLX_EDIT_FILE:
        return edit->file;
    case FLX_EDIT_NOTE:
        return edit->text;
    case FLX_EDIT_LAYOUT:
        return edit->file && edit->text;
    }
    return false;
}

FlxAudit *flx_audit_with(const FlxAudit *audit, const FlxEdit *edit)
{
    g_return_val_if_fail(audit != NULL && edit != NULL && is_complete(edit), NULL);
    return with_stamped(audit, (FlxAuditEntry){.edit = *edit});
}

static GBytes *flag_unread(const FlxReading *reading)
{
    if (!flx_reading_is_unread(reading, reading->payload_offset, reading->payload_size))
        return NULL;
    uint8_t *flags = g_malloc(reading->payload_size);
    for (uint32_t i = 0; i < reading->payload_size; i++)
        flags[i] = flx_reading_is_unread(reading, reading->payload_offset + i, 1);
    return g_bytes_new_take(flags, reading->payload_size);
}

FlxAudit *flx_audit_with_details(const FlxAudit *audit, const FlxDisk *disk, const FlxEdit *edit,
                                 const FlxEditDetails *details)
{
    g_return_val_if_fail(audit != NULL && disk != NULL && edit != NULL && is_complete(edit), NULL);

    FlxAuditEntry entry = {*edit, details ? *details : (FlxEditDetails){0}};
    const bool of_record = edit->kind == FLX_EDIT_RECORD;
    const FlxRecord *record = of_record ? flx_disk_find_record(disk, edit->place) : NULL;
    const FlxReading *read = record ? flx_record_as_read(disk, record) : NULL;
    g_autoptr(GBytes) old =
        read ? g_bytes_new(flx_reading_payload(read), read->payload_size) : NULL;
    g_autoptr(GBytes) unread = read ? flag_unread(read) : NULL;
    g_autofree char *hash = of_record && entry.details.twin.disk
                                ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, edit->payload)
                                : NULL;
    entry.details.old_payload = old;
    entry.details.old_unread = unread;
    if (hash)
        entry.details.twin.sha256 = hash;
    g_return_val_if_fail(!entry.details.twin.disk || entry.details.twin.sha256, NULL);
    return with_stamped(audit, entry);
}

FlxAudit *flx_audit_with_vouching(const FlxAudit *audit, FlxPlace place, bool vouched)
{
    const FlxAuditEntry *found =
        find_entry(audit, &(FlxEdit){.kind = FLX_EDIT_RECORD, .place = place});
    if (!found)
        return NULL;
    FlxAuditEntry entry = *found;
    entry.details.vouched = vouched;
    return with_stamped(audit, entry);
}

FlxAudit *flx_audit_with_accession(const FlxAudit *audit, const char *accession)
{
    g_return_val_if_fail(audit != NULL, NULL);

    FlxAudit *copy = copy_audit(audit);
    g_free(copy->accession);
    copy->accession = flx_audit_copy_label(accession);
    return copy;
}

FlxAudit *flx_audit_with_operator(const FlxAudit *audit, const char *name)
{
    g_return_val_if_fail(audit != NULL, NULL);

    FlxAudit *copy = copy_audit(audit);
    g_free(copy->operator_name);
    copy->operator_name = flx_audit_copy_label(name);
    return copy;
}

const char *flx_audit_accession(const FlxAudit *audit)
{
    return audit ? audit->accession : NULL;
}

const char *flx_audit_operator(const FlxAudit *audit)
{
    return audit ? audit->operator_name : NULL;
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
    return &((const FlxAuditEntry *)audit->edits->pdata[index])->edit;
}

bool flx_audit_check(const FlxAudit *audit, const FlxDisk *disk, GError **error)
{
    g_return_val_if_fail(audit != NULL && disk != NULL, false);
    return flx_tie_check(audit->tie, disk, error);
}
