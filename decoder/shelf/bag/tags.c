#include "shelf/bag/tags.h"

#include "export/staged.h"
#include "model/plural.h"
#include "shelf/bag/payload.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define DECLARATION "bagit.txt"
#define DECLARED "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"

/* Without it some spreadsheets do not take a file for UTF-8. */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

void flx_tags_withdraw(const char *bag)
{
    g_autofree char *path = g_build_filename(bag, DECLARATION, NULL);
    g_unlink(path);
}

/* Takes `text`. Adds the file to `listed`, unless that is NULL. */
static bool put_text(const char *bag, const char *name, GString *text, FlxReceipt *listed,
                     GError **error)
{
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
    g_autofree char *path = g_build_filename(bag, name, NULL);
    if (listed)
        flx_receipt_add(listed, name, bytes);
    return flx_bag_put(path, bytes, true, error);
}

static GString *join_rows(const GPtrArray *receipts, bool of_disks)
{
    GString *text = g_string_new(BYTE_ORDER_MARK);
    g_string_append(text, of_disks ? FLX_DISKS_HEADING : FLX_FILES_HEADING);
    for (guint i = 0; i < receipts->len; i++) {
        const FlxReceipt *receipt = receipts->pdata[i];
        g_string_append(text, of_disks ? receipt->disk_row->str : receipt->file_rows->str);
    }
    return text;
}

/* No name of ours has a line end, which would need encoding too. */
static GString *list_hashes(const GPtrArray *files, bool is_sha512)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < files->len; i++) {
        const FlxBagFile *file = files->pdata[i];
        g_autoptr(GString) path = g_string_new(file->path);
        g_string_replace(path, "%", "%25", 0);
        g_string_append_printf(text, "%s  %s\n", is_sha512 ? file->sha512 : file->sha256,
                               path->str);
    }
    return text;
}

/* Also clears away what a kill has left, and folders that have been emptied. */
static bool check_only_listed(const char *bag, const char *folder, GHashTable *listed,
                              GError **error)
{
    g_autofree char *full = g_build_filename(bag, folder, NULL);
    g_autoptr(GDir) listing = g_dir_open(full, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *inner = g_build_filename(folder, name, NULL);
        g_autofree char *path = g_build_filename(bag, inner, NULL);
        if (g_hash_table_contains(listed, inner))
            continue;
        if (g_pattern_match_simple(".fluxlens-*.incomplete", name)) {
            g_unlink(path);
        } else if (g_file_test(path, G_FILE_TEST_IS_SYMLINK) ||
                   !g_file_test(path, G_FILE_TEST_IS_DIR)) {
            g_autofree char *shown = flx_printable(inner);
            g_autofree char *cause = g_strdup_printf(
                "“%s” in it is no part of the bag. Move that away, and try again", shown);
            return flx_write_failed(error, bag, EEXIST, cause);
        } else if (!check_only_listed(bag, inner, listed, error)) {
            return false;
        }
    }
    g_rmdir(full);
    return true;
}

static GString *describe_bag(const FlxBag *result, const char *identifier)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%F");
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Bag-Software-Agent: Fluxlens %s\nBagging-Date: %s\n",
                           flx_version(), date);
    g_string_append_printf(text, "External-Description: %u disk%s, %u with damage", result->n_disks,
                           flx_plural(result->n_disks), result->n_damaged);
    if (result->failures->len)
        g_string_append_printf(text, "; %u more could not be read", result->failures->len);
    g_string_append(text, ". See data/" FLX_BAG_DISKS ".\n");
    if (identifier) {
        g_autofree char *shown = flx_printable(identifier);
        g_string_append_printf(text, "External-Identifier: %s\n", shown);
    }
    g_string_append_printf(text, "Payload-Oxum: %" G_GUINT64_FORMAT ".%" G_GUINT64_FORMAT "\n",
                           result->n_bytes, result->n_files);
    return text;
}

bool flx_tags_write(const char *bag, const GPtrArray *receipts, const char *identifier,
                    FlxBag *result, GError **error)
{
    g_autoptr(FlxReceipt) tables = flx_receipt_new("");
    if (!put_text(bag, "data/" FLX_BAG_DISKS, join_rows(receipts, true), tables, error) ||
        !put_text(bag, "data/" FLX_BAG_INVENTORY, join_rows(receipts, false), tables, error))
        return false;

    g_autoptr(GPtrArray) payload = g_ptr_array_new();
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    g_ptr_array_extend(payload, tables->files, NULL, NULL);
    for (guint i = 0; i < receipts->len; i++)
        g_ptr_array_extend(payload, ((const FlxReceipt *)receipts->pdata[i])->files, NULL, NULL);
    for (guint i = 0; i < payload->len; i++) {
        const FlxBagFile *file = payload->pdata[i];
        g_hash_table_add(listed, file->path);
        result->n_bytes += file->size;
    }
    result->n_files = payload->len;

    g_autoptr(FlxReceipt) tags = flx_receipt_new("");
    g_autoptr(GBytes) declared = g_bytes_new_static(DECLARED, strlen(DECLARED));
    flx_receipt_add(tags, DECLARATION, declared);
    return check_only_listed(bag, "data", listed, error) &&
           put_text(bag, "bag-info.txt", describe_bag(result, identifier), tags, error) &&
           put_text(bag, "manifest-sha256.txt", list_hashes(payload, false), tags, error) &&
           put_text(bag, "manifest-sha512.txt", list_hashes(payload, true), tags, error) &&
           put_text(bag, "tagmanifest-sha256.txt", list_hashes(tags->files, false), NULL, error) &&
           put_text(bag, "tagmanifest-sha512.txt", list_hashes(tags->files, true), NULL, error) &&
           put_text(bag, DECLARATION, g_string_new(DECLARED), NULL, error);
}
