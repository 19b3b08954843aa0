#include "shelf/bag/receipt.h"

#include "export/staged.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define RECEIPT_TYPE "(sssba(stss))"

enum { NEW_FOLDER_MODE = 0777 };

static void free_file(void *data)
{
    FlxBagFile *file = data;
    g_free(file->path);
    g_free(file->sha256);
    g_free(file->sha512);
    g_free(file);
}

FlxReceipt *flx_receipt_new(const char *stamp)
{
    FlxReceipt *receipt = g_new(FlxReceipt, 1);
    *receipt = (FlxReceipt){g_strdup(stamp), g_ptr_array_new_with_free_func(free_file),
                            g_string_new(NULL), g_string_new(NULL), false};
    return receipt;
}

void flx_receipt_free(FlxReceipt *receipt)
{
    if (!receipt)
        return;
    g_free(receipt->stamp);
    g_ptr_array_unref(receipt->files);
    g_string_free(receipt->disk_row, TRUE);
    g_string_free(receipt->file_rows, TRUE);
    g_free(receipt);
}

const FlxBagFile *flx_receipt_add(FlxReceipt *receipt, const char *path, GBytes *bytes)
{
    FlxBagFile *file = g_new(FlxBagFile, 1);
    *file = (FlxBagFile){g_strdup(path), g_bytes_get_size(bytes),
                         g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes),
                         g_compute_checksum_for_bytes(G_CHECKSUM_SHA512, bytes)};
    g_ptr_array_add(receipt->files, file);
    return file;
}

bool flx_bag_put(const char *path, GBytes *bytes, bool replace, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_mkdir_with_parents(folder, NEW_FOLDER_MODE) != 0)
        return flx_write_failed(error, folder, errno, NULL);
    g_autoptr(FlxStaged) staged = flx_staged_new(path, bytes, error);
    return staged && flx_staged_commit(staged, replace, error);
}

bool flx_receipt_save(const FlxReceipt *receipt, const char *path, GError **error)
{
    GVariantBuilder files;
    g_variant_builder_init(&files, G_VARIANT_TYPE("a(stss)"));
    for (guint i = 0; i < receipt->files->len; i++) {
        const FlxBagFile *file = receipt->files->pdata[i];
        g_variant_builder_add(&files, "(stss)", file->path, file->size, file->sha256, file->sha512);
    }
    g_autoptr(GVariant) packed =
        g_variant_ref_sink(g_variant_new(RECEIPT_TYPE, receipt->stamp, receipt->disk_row->str,
                                         receipt->file_rows->str, receipt->damaged, &files));
    g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(packed);
    return flx_bag_put(path, bytes, true, error);
}

FlxReceipt *flx_receipt_load(const char *path)
{
    g_autoptr(GFile) stored = g_file_new_for_path(path);
    g_autoptr(GBytes) bytes = g_file_load_bytes(stored, NULL, NULL, NULL);
    if (!bytes)
        return NULL;
    g_autoptr(GVariant) packed =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(RECEIPT_TYPE), bytes, FALSE));
    const char *texts[3];
    gboolean damaged = FALSE;
    g_autoptr(GVariantIter) files = NULL;
    g_variant_get(packed, "(&s&s&sba(stss))", &texts[0], &texts[1], &texts[2], &damaged, &files);

    g_autoptr(FlxReceipt) receipt = flx_receipt_new(texts[0]);
    g_string_assign(receipt->disk_row, texts[1]);
    g_string_assign(receipt->file_rows, texts[2]);
    receipt->damaged = damaged;
    for (FlxBagFile file; g_variant_iter_next(files, "(stss)", &file.path, &file.size, &file.sha256,
                                              &file.sha512);) {
        g_ptr_array_add(receipt->files, g_memdup2(&file, sizeof file));
        if (!g_str_has_prefix(file.path, "data/") || strstr(file.path, "/../"))
            return NULL;
    }
    return g_steal_pointer(&receipt);
}

bool flx_receipt_is_met(const FlxReceipt *receipt, const char *bag)
{
    for (guint i = 0; i < receipt->files->len; i++) {
        const FlxBagFile *file = receipt->files->pdata[i];
        g_autofree char *path = g_build_filename(bag, file->path, NULL);
        g_autofree char *bytes = NULL;
        gsize size = 0;
        if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
            !g_file_get_contents(path, &bytes, &size, NULL))
            return false;
        g_autofree char *hash =
            g_compute_checksum_for_data(G_CHECKSUM_SHA512, (const guchar *)bytes, size);
        if (!g_str_equal(hash, file->sha512))
            return false;
    }
    return true;
}

void flx_receipt_remove_files(const FlxReceipt *receipt, const char *bag)
{
    for (guint i = 0; i < receipt->files->len; i++) {
        const FlxBagFile *file = receipt->files->pdata[i];
        g_autofree char *path = g_build_filename(bag, file->path, NULL);
        g_unlink(path);
    }
}
