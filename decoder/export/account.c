#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memmem() */

#include "export/account.h"

#include <fluxlens/audit.h>
#include <string.h>

#define ACCOUNT_OPENING "Fluxlens account of "

static void add_line(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add_line(GString *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *shown = flx_printable(line);
    g_string_append_printf(text, "%s\n", shown);
}

static GString *start_account(const FlxDisk *disk, const FlxExportItem *item)
{
    g_autofree char *name = g_path_get_basename(item->path);
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, item->bytes);
    GString *text = g_string_new(NULL);
    add_line(text, ACCOUNT_OPENING "%s", name);
    g_string_append_c(text, '\n');
    add_line(text, "Disk:     %s (%s)", disk->name, disk->medium->name);
    if (flx_audit_accession(disk->audit))
        add_line(text, "Object:   %s", flx_audit_accession(disk->audit));
    if (flx_audit_operator(disk->audit))
        add_line(text, "Operator: %s", flx_audit_operator(disk->audit));
    add_line(text, "Form:     %s, %zu bytes", item->form->label, g_bytes_get_size(item->bytes));
    add_line(text, "SHA-256:  %s", hash);
    return text;
}

/* Offsets count in the raw file, so say how to find them in another form. */
static void explain_offsets(GString *text, const FlxExportItem *item)
{
    size_t raw_size = 0;
    size_t size = 0;
    const uint8_t *raw = g_bytes_get_data(item->file->data, &raw_size);
    const uint8_t *bytes = g_bytes_get_data(item->bytes, &size);
    const uint8_t *found = raw_size && size ? memmem(bytes, size, raw, raw_size) : NULL;
    g_string_append(text, "\nOffsets are decimal, start at 0 and include both ends.");
    if (!found)
        g_string_append(text, " They count in the raw file, not in this form.");
    else if (found != bytes)
        g_string_append_printf(text, " Add %td to find them in this form.", found - bytes);
    g_string_append_c(text, '\n');
}

static void add_addresses(GString *text, const FlxProgram *program, FlxRange range)
{
    const char *separator = "    loaded at ";
    for (guint i = 0; i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        const size_t start = MAX(range.offset, block->file_offset);
        const size_t end = MIN(range.offset + range.length, block->file_offset + block->length);
        if (start >= end)
            continue;
        const size_t address = block->address + start - block->file_offset;
        g_string_append_printf(text, "%s%04zX-%04zX", separator, address,
                               address + end - start - 1);
        separator = ", ";
    }
    if (separator[0] == ',')
        g_string_append(text, " (hex)\n");
}

static void add_text_lines(GString *text, size_t first, size_t last)
{
    if (first == last)
        add_line(text, "    line %zu of the text", first);
    else
        add_line(text, "    lines %zu-%zu of the text", first, last);
}

static void add_run(GString *text, const FlxDisk *disk, const FlxFile *file, const FlxPiece *first,
                    const FlxPiece *last)
{
    const FlxRange range = {first->file_offset,
                            last->file_offset + last->length - first->file_offset};
    const size_t end = range.offset + range.length - 1;
    const FlxRecord *record = first->record;
    g_string_append_printf(text, "  %zu-%zu: ", range.offset, end);
    if (record) {
        g_autofree char *place = flx_place_describe(disk, flx_place_of_record(record));
        g_string_append(text, place);
        if (first != last)
            g_string_append_printf(text, " and the next %td", last - first);
        g_string_append_printf(text, ": %s%s",
                               first->guessed ? "its place in the file is guessed; in itself it is "
                                              : "",
                               flx_status_name(record->status));
    } else {
        g_string_append(text, "not found");
    }
    g_string_append(text, flx_piece_bytes(first) ? "\n" : "; zeros stand in\n");
    if (file->line_length)
        add_text_lines(text, range.offset / file->line_length + 1, end / file->line_length + 1);
    if (file->program)
        add_addresses(text, file->program, range);
}

static FlxStatus status_of(const FlxPiece *piece)
{
    return piece->record ? piece->record->status : FLX_STATUS_MISSING;
}

/* Neighbours that have no bytes for the same reason share a line. */
static bool continues_hole(const FlxPiece *piece, const FlxPiece *next)
{
    return status_of(piece) == status_of(next) && !flx_piece_bytes(piece) && !flx_piece_bytes(next);
}

static void add_section(GString *text, const FlxDisk *disk, const FlxFile *file, const char *title,
                        const GArray *ranges)
{
    g_autofree char *list = flx_ranges_describe(ranges);
    if (ranges->len)
        g_string_append_printf(text, "\n%s: %s\n", title, list);
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange *range = &g_array_index(ranges, FlxRange, i);
        const FlxPiece *final = flx_file_piece_at(file, range->offset + range->length - 1);
        for (const FlxPiece *piece = flx_file_piece_at(file, range->offset); piece <= final;
             piece++) {
            const FlxPiece *first = piece;
            while (piece < final && continues_hole(piece, piece + 1))
                piece++;
            add_run(text, disk, file, first, piece);
        }
    }
}

/* An edit of a record that is no file's, such as a directory's, may be why this one is edited. */
static bool bears_on(const FlxDisk *disk, const FlxEdit *edit, const FlxFile *file)
{
    if (edit->kind == FLX_EDIT_FILE)
        return !file || g_str_equal(edit->file, flx_edit_file_name(disk, file));
    const FlxRecord *record =
        edit->kind == FLX_EDIT_RECORD ? flx_disk_find_record(disk, edit->place) : NULL;
    if (!record || !record->best || !(record->best->method & FLX_METHOD_EDIT))
        return false;
    return !file || flx_file_piece_of(file, record) || (!record->file && record->role);
}

/* Those that bear on the file or, when that is NULL, on the disk's bytes and names. */
static void add_edits(GString *text, const FlxDisk *disk, const FlxFile *file)
{
    const char *title = "\nEdits:\n";
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++) {
        const FlxEdit *edit = flx_audit_edit(disk->audit, i);
        if (!bears_on(disk, edit, file))
            continue;
        const FlxEditDetails *details = flx_audit_details(disk->audit, edit);
        g_autofree char *what = flx_edit_describe(disk, edit);
        g_autofree char *when = flx_edit_describe_time(details);
        g_auto(GStrv) changes = flx_edit_describe_changes(edit, details);
        g_string_append(text, title);
        title = "";
        add_line(text, "  %s", what);
        if (when)
            add_line(text, "    %s", when);
        for (char **change = changes; *change; change++)
            add_line(text, "    %s %s", disk->medium->record_word, *change);
    }
}

static void add_list(GString *text, const char *title, const GArray *ranges, const char *meaning)
{
    g_autofree char *list = flx_ranges_describe(ranges);
    if (ranges->len)
        g_string_append_printf(text, "\n%s: %s\n  %s\n", title, list, meaning);
}

char *flx_account_of_file(const FlxDisk *disk, const FlxExportItem *item)
{
    const FlxFile *file = item->file;
    if (file->status < FLX_FILE_EDITED && !file->edited)
        return NULL;

    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    g_autoptr(GArray) doubtful = flx_file_doubtful_ranges(file);
    g_autoptr(GArray) unread = flx_file_unread_ranges(file);
    g_autoptr(GArray) edited = flx_file_edited_ranges(file);
    GString *text = start_account(disk, item);
    add_line(text, "File:     %s", file->name);
    add_line(text, "Status:   %s", flx_file_status_name(file->status));
    if (file->edited)
        add_line(text, "Its name or its bounds were set by the user.");
    if (item->unsound && !unsound->len)
        add_line(text, "The bytes that it has are sound, but it may be incomplete or out of "
                       "order: see the disk’s findings.");
    if (unsound->len || doubtful->len || edited->len)
        explain_offsets(text, item);
    add_section(text, disk, file, "Unsound bytes", unsound);
    add_list(text, "Unread bytes", unread,
             "Nothing was read there. What stands in for them means nothing.");
    add_list(text, "Doubtful bytes", doubtful,
             "Look at these first. Their being listed clears no other unsound byte.");
    add_section(text, disk, file, "Edited bytes", edited);
    add_edits(text, disk, file);
    return g_string_free(text, FALSE);
}

char *flx_account_of_disk(const FlxDisk *disk, const FlxExportItem *item, const char *lines)
{
    g_autofree char *summary = flx_disk_summary(disk);
    GString *text = start_account(disk, item);
    add_line(text, "Files:    %s", summary);
    g_string_append_c(text, '\n');
    if (*lines)
        g_string_append(text, lines);
    else
        add_line(text, "No %s is unsound, edited or left out.", disk->medium->record_word);
    add_edits(text, disk, NULL);
    return g_string_free(text, FALSE);
}

char *flx_account_read(const char *path)
{
    g_autofree char *account_path = g_strconcat(path, FLX_ACCOUNT_SUFFIX, NULL);
    g_autoptr(GMappedFile) file = g_file_test(account_path, G_FILE_TEST_IS_REGULAR)
                                      ? g_mapped_file_new(account_path, FALSE, NULL)
                                      : NULL;
    const size_t size = file ? g_mapped_file_get_length(file) : 0;
    const size_t opening = strlen(ACCOUNT_OPENING);
    if (size < opening || memcmp(g_mapped_file_get_contents(file), ACCOUNT_OPENING, opening) != 0)
        return NULL;
    return g_strndup(g_mapped_file_get_contents(file), size);
}

bool flx_account_describes(const char *path, GBytes *bytes)
{
    g_autofree char *account = flx_account_read(path);
    g_autofree char *hash = account ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
    g_autofree char *line = hash ? g_strconcat("\nSHA-256:  ", hash, NULL) : NULL;
    return line && strstr(account, line);
}

char *flx_account_of_either(const char *earlier, const char *later)
{
    return g_strconcat(ACCOUNT_OPENING "a file whose replacement was interrupted\n\n"
                                       "Only the account below that has its SHA-256 applies.\n\n",
                       later, "\n", earlier, NULL);
}
