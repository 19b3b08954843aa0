/* Offers become edits. */
#include <fluxlens/twins.h>

static bool is_taken(const FlxAudit *audit, const FlxDisk *disk, const FlxFile *file,
                     const char *name)
{
    const FlxFile *namesake = flx_disk_find_file(disk, name);
    for (uint32_t i = 0; i < flx_audit_count(audit); i++) {
        const FlxEdit *edit = flx_audit_edit(audit, i);
        if (edit->kind == FLX_EDIT_FILE && g_strcmp0(edit->text, name) == 0 &&
            !g_str_equal(edit->file, flx_edit_file_name(disk, file)))
            return true;
    }
    return namesake && namesake != file;
}

FlxAudit *flx_audit_with_name(const FlxAudit *audit, const FlxDisk *disk, const FlxFileTwin *twin)
{
    g_return_val_if_fail(audit != NULL && disk != NULL && twin != NULL, NULL);

    g_autofree char *printable = flx_printable(*twin->name ? twin->name : "unnamed");
    g_autoptr(GString) name = g_string_new(printable);
    for (guint number = 2; is_taken(audit, disk, twin->file, name->str); number++)
        g_string_printf(name, "%s (%u)", printable, number);

    /* Bounds that the user has set stay. */
    const char *file = flx_edit_file_name(disk, twin->file);
    const FlxEdit *earlier = flx_audit_find(audit, FLX_EDIT_FILE, flx_place_of_disk(), file);
    FlxEdit edit =
        earlier ? *earlier
                : (FlxEdit){.kind = FLX_EDIT_FILE, .place = flx_place_of_disk(), .file = file};
    edit.text = name->str;
    const bool has_length = twin->trims || twin->size == g_bytes_get_size(twin->file->data);
    const FlxEditDetails details = {
        .length = has_length ? (uint32_t)twin->size : 0,
        .twin = {twin->disk_name, printable, flx_place_of_disk(), twin->sha256},
    };
    return flx_audit_with_details(audit, disk, &edit, &details);
}

FlxAudit *flx_audit_with_repair(const FlxAudit *audit, const FlxDisk *disk,
                                const FlxRecordTwin *twin)
{
    g_return_val_if_fail(audit != NULL && disk != NULL && twin != NULL, NULL);

    const FlxEdit edit = {
        .kind = FLX_EDIT_RECORD, .place = flx_place_of_record(twin->record), .payload = twin->data};
    const FlxEditDetails details = {.twin = {twin->disk_name, twin->file, twin->place, NULL}};
    return flx_audit_with_details(audit, disk, &edit, &details);
}

static void replace(FlxAudit **audit, FlxAudit *next)
{
    flx_audit_unref(*audit);
    *audit = next;
}

static void adopt_names(FlxAudit **audit, const FlxTwins *twins, FlxAdopted *adopted)
{
    const FlxFile *last = NULL;
    for (guint i = 0; i < twins->names->len; i++) {
        const FlxFileTwin *twin = twins->names->pdata[i];
        if (twin->confirmed && twin->file != last) {
            replace(audit, flx_audit_with_name(*audit, twins->disk, twin));
            adopted->names++;
        }
        last = twin->file;
    }
}

FlxAudit *flx_audit_with_confirmed(const FlxAudit *audit, const FlxTwins *twins,
                                   const FlxShelf *shelf, const FlxOptions *options,
                                   FlxAdopted *adopted, GError **error)
{
    g_return_val_if_fail(audit != NULL && twins != NULL && adopted != NULL, NULL);

    g_autoptr(FlxAudit) result = flx_audit_ref(audit);
    for (guint i = 0; i < twins->repairs->len; i++) {
        const FlxRecordTwin *twin = twins->repairs->pdata[i];
        const FlxPlace place = flx_place_of_record(twin->record);
        if (twin->confirmed && !flx_audit_find(result, FLX_EDIT_RECORD, place, NULL)) {
            replace(&result, flx_audit_with_repair(result, twins->disk, twin));
            adopted->repairs++;
        }
    }

    FlxOptions again = options ? *options : (FlxOptions){0};
    again.audit = result;
    const bool is_changed = adopted->repairs || adopted->names;
    g_autoptr(FlxDisk) mended = is_changed ? flx_disk_redecode(twins->disk, &again, error) : NULL;
    g_autoptr(FlxTwins) later = mended ? flx_twins_find(mended, shelf, options, error) : NULL;
    if (is_changed && !later)
        return NULL;
    adopt_names(&result, later ? later : twins, adopted);
    return g_steal_pointer(&result);
}
