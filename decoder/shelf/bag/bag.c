/* Writing a bag: each disk's payload, on all cores, and then the tags. */
#include "model/plural.h"
#include "shelf/bag/journal.h"
#include "shelf/bag/payload.h"
#include "shelf/bag/tags.h"
#include "shelf/private.h"
#include "shelf/stamp.h"
#include "system/identity.h"

#include <fluxlens/audit.h>
#include <fluxlens/export.h>

/* One disk's part. */
typedef struct {
    const FlxJournal *journal;
    FlxPayloadRequest request;
    char *stamp;
    FlxReceipt *receipt;
    bool is_resumed;
    char *cause;   /* why the disk could not be read */
    GError *error; /* why it could not be written */
} Part;

static void clear_part(Part *part)
{
    g_free(part->stamp);
    flx_receipt_free(part->receipt);
    g_free(part->cause);
    g_clear_error(&part->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Part, clear_part)

/* Keeps what an earlier run wrote if it is all there and up to date, and else takes it back. */
static bool resume(Part *part)
{
    g_autofree char *path = flx_journal_receipt_path(part->journal, part->request.folder);
    g_autoptr(FlxReceipt) earlier = flx_receipt_load(path);
    part->is_resumed = earlier && *part->stamp && g_str_equal(earlier->stamp, part->stamp) &&
                       flx_receipt_is_met(earlier, part->request.bag);
    if (part->is_resumed)
        part->receipt = g_steal_pointer(&earlier);
    else if (earlier)
        flx_receipt_remove_files(earlier, part->request.bag);
    return part->is_resumed;
}

static bool write_payload(const FlxDisk *disk, const Part *part, GError **error)
{
    const FlxPayloadRequest *request = &part->request;
    g_autofree char *receipt_path = flx_journal_receipt_path(part->journal, request->folder);
    g_autoptr(GPtrArray) contents = flx_payload_make(disk, request, part->receipt, error);
    if (!contents || !flx_receipt_save(part->receipt, receipt_path, error))
        return false;
    for (guint i = 0; i < contents->len; i++) {
        const FlxBagFile *file = part->receipt->files->pdata[i];
        g_autofree char *path = g_build_filename(request->bag, file->path, NULL);
        if (g_cancellable_set_error_if_cancelled(request->cancellable, error) ||
            !flx_bag_put(path, contents->pdata[i], false, error))
            return false;
    }
    return true;
}

static void write_part(const FlxDisk *disk, const char *warning, const GError *error, void *data)
{
    Part *part = data;
    part->request.warning = warning;
    part->receipt = flx_receipt_new(part->stamp);
    if (disk) {
        write_payload(disk, part, &part->error);
    } else {
        part->cause = g_strdup(error->message);
        flx_payload_note_failure(part->request.name, part->cause, part->receipt);
    }
}

/* Takes `failures`. */
static FlxBag *finish(const char *folder, const FlxJournal *journal, const Part *parts,
                      uint32_t count, GPtrArray *failures, const char *identifier, GError **error)
{
    g_autoptr(FlxBag) bag = g_new0(FlxBag, 1);
    g_autoptr(GPtrArray) receipts = g_ptr_array_new();
    bag->failures = failures;
    bag->n_disks = count - failures->len;
    for (uint32_t i = 0; i < count; i++) {
        if (parts[i].error) {
            g_propagate_error(error, g_error_copy(parts[i].error));
            return NULL;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        g_ptr_array_add(receipts, parts[i].receipt);
        bag->n_resumed += parts[i].is_resumed;
        bag->n_damaged += parts[i].receipt->damaged;
    }
    if (!flx_tags_write(folder, receipts, identifier, bag, error))
        return NULL;
    flx_journal_remove(journal);
    return g_steal_pointer(&bag);
}

/* One that differs from all that are `taken`, even where case is ignored. */
static char *choose_folder(const char *name, GHashTable *taken)
{
    g_autofree char *safe = flx_export_safe_name(name);
    g_autoptr(GString) folder = g_string_new(safe);
    g_hash_table_add(taken, g_strdup(FLX_BAG_INVENTORY));
    g_hash_table_add(taken, g_strdup(FLX_BAG_DISKS));
    for (guint number = 2; !g_hash_table_add(taken, flx_name_fold(folder->str)); number++)
        g_string_printf(folder, "%s~%u", safe, number);
    return g_strconcat("data/", folder->str, NULL);
}

static FlxJournal *start(const char *folder, const char *const *sources,
                         const char *const *disk_folders, GError **error)
{
    FlxJournal *journal = flx_journal_open(folder, sources, error);
    if (journal) {
        flx_tags_withdraw(folder);
        flx_journal_keep_only(journal, disk_folders);
    }
    return journal;
}

FlxBag *flx_bag_write_disk(const FlxDisk *disk, const char *folder, FlxBagFlags flags,
                           const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(disk != NULL && folder != NULL, NULL);

    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *own = choose_folder(disk->name, taken);
    g_autofree char *source = disk->paths && *disk->paths ? flx_absolute_path(*disk->paths) : NULL;
    g_autofree char *inside = g_build_filename(folder, own, NULL);
    if (!flx_disk_check_recognised(disk, error) || !flx_export_check_target(disk, folder, error) ||
        !flx_export_check_target(disk, inside, error))
        return NULL;
    g_autoptr(FlxJournal) journal =
        start(folder, (const char *[]){source ? source : disk->name, NULL},
              (const char *[]){own, NULL}, error);
    if (!journal)
        return NULL;

    g_auto(Part) part = {
        .journal = journal,
        .request = {folder, disk->name, own, NULL, flags, options ? options->cancellable : NULL},
        .stamp = g_strdup(""),
    };
    resume(&part);
    write_part(disk, NULL, NULL, &part);
    return finish(folder, journal, &part, 1, g_ptr_array_new(), flx_audit_accession(disk->audit),
                  error);
}

typedef struct {
    const FlxShelf *shelf;
    const FlxOptions *options;
    Part *parts;
    gint has_failed; /* a full disk would fail every other part too */
} Packing;

static void pack_disk(uint32_t index, void *data)
{
    Packing *packing = data;
    Part *part = &packing->parts[index];
    if (!g_atomic_int_get(&packing->has_failed) && !resume(part))
        flx_shelf_decode(packing->shelf, index, packing->options, write_part, part);
    if (part->error)
        g_atomic_int_set(&packing->has_failed, true);
}

static char *stamp_part(const FlxShelf *shelf, uint32_t index, FlxBagFlags flags)
{
    const FlxShelfDisk *disk = flx_shelf_disk(shelf, index);
    if (!disk->stamp || shelf->has_overrides)
        return g_strdup("");
    return g_strdup_printf("%s %s %u %s", flx_decoder_stamp, disk->stamp, flags, disk->name);
}

static bool check_outside(const FlxShelf *shelf, const char *folder, GError **error)
{
    for (char **root = shelf->roots; *root; root++) {
        if (!flx_export_check_outside(*root, folder, error))
            return false;
    }
    for (uint32_t i = 0; i < flx_shelf_count(shelf); i++) {
        if (!flx_export_check_outside(flx_shelf_path(shelf, i), folder, error))
            return false;
    }
    return true;
}

FlxBag *flx_bag_write_shelf(const FlxShelf *shelf, const char *folder, FlxBagFlags flags,
                            const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(shelf != NULL && folder != NULL, NULL);

    const uint32_t count = flx_shelf_count(shelf);
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_auto(GStrv) folders = g_new0(char *, count + 1);
    for (uint32_t i = 0; i < count; i++)
        folders[i] = choose_folder(flx_shelf_name(shelf, i), taken);
    g_autoptr(FlxJournal) journal =
        check_outside(shelf, folder, error)
            ? start(folder, (const char *const *)shelf->roots, (const char *const *)folders, error)
            : NULL;
    if (!journal)
        return NULL;

    g_autofree Part *parts = g_new0(Part, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = (Part){.journal = journal,
                          .request = {folder, flx_shelf_name(shelf, i), folders[i], NULL, flags,
                                      options ? options->cancellable : NULL},
                          .stamp = stamp_part(shelf, i, flags)};
    }
    Packing packing = {shelf, options, parts, false};
    FlxBag *bag = NULL;
    if (flx_shelf_each(shelf, options, "Writing the bag", pack_disk, &packing, error)) {
        char **causes = g_new(char *, count + 1);
        for (uint32_t i = 0; i < count; i++)
            causes[i] = g_steal_pointer(&parts[i].cause);
        bag = finish(folder, journal, parts, count, flx_shelf_take_failures(shelf, causes), NULL,
                     error);
    }
    for (uint32_t i = 0; i < count; i++)
        clear_part(&parts[i]);
    return bag;
}

char *flx_bag_summary(const FlxBag *bag)
{
    g_return_val_if_fail(bag != NULL, NULL);

    g_autofree char *size = g_format_size(bag->n_bytes);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "It holds %u disk%s", bag->n_disks, flx_plural(bag->n_disks));
    if (bag->n_disks == 1)
        g_string_append(text, bag->n_damaged ? " with damage" : " without damage");
    else
        g_string_append_printf(text, ", %u with damage,", bag->n_damaged);
    g_string_append_printf(text, " in %" G_GUINT64_FORMAT " files (%s).", bag->n_files, size);
    if (bag->n_resumed)
        g_string_append_printf(text, " An earlier run had written %u of the disks.",
                               bag->n_resumed);
    if (bag->failures->len)
        g_string_append_printf(text, " %u more could not be read; " FLX_BAG_DISKS " says why.",
                               bag->failures->len);
    return g_string_free(text, FALSE);
}

void flx_bag_free(FlxBag *bag)
{
    if (!bag)
        return;
    g_ptr_array_unref(bag->failures);
    g_free(bag);
}
