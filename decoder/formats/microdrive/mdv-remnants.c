/* Deleting a file changes only the map and the directory: its sectors keep their block headers,
 * and its first sector keeps its name and length, until they are used again. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/plural.h"

static bool is_left_over(const MdvSlot *slot)
{
    return !slot->is_taken && slot->is_stated && slot->stated.file <= MDV_FILE_LAST &&
           mdv_slot_bytes(slot);
}

static bool starts_file(const MdvSlot *slot)
{
    return is_left_over(slot) && slot->stated.file != MDV_FILE_DIRECTORY &&
           slot->stated.block == 0 && mdv_header_is_plausible(mdv_slot_header(slot, 0));
}

static void add_deleted_file(MdvVolume *volume, MdvSlot *slot)
{
    const uint8_t *header = mdv_slot_bytes(slot);
    const MdvFileRequest request = {.number = slot->stated.file,
                                    .claim = MDV_CLAIM_DELETED,
                                    .first = {slot, false},
                                    .header = header,
                                    .length = mdv_header_length(header)};
    mdv_add_file(volume, &request);
}

static int compare_blocks(const void *a, const void *b)
{
    return (*(const MdvSlot *const *)a)->stated.block - (*(const MdvSlot *const *)b)->stated.block;
}

/* The blocks of one file number that remain, in order and with nothing put in the gaps. */
static void add_fragments(MdvVolume *volume, uint8_t number)
{
    g_autoptr(GPtrArray) slots = g_ptr_array_new();
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        if (is_left_over(&volume->slots[i]) && volume->slots[i].stated.file == number)
            g_ptr_array_add(slots, &volume->slots[i]);
    }
    if (!slots->len)
        return;
    g_ptr_array_sort(slots, compare_blocks);

    g_autofree char *name = g_strdup_printf("fragments-%u", number);
    g_autoptr(GString) blocks = g_string_new(NULL);
    FlxFile *file = flx_file_new(name);
    file->remnant = true;
    file->inferred = true;
    for (guint i = 0; i < slots->len; i++) {
        MdvSlot *slot = slots->pdata[i];
        slot->is_taken = true;
        flx_file_append(file, slot->record, 0, MDV_DATA_SIZE);
        g_string_append_printf(blocks, "%s%u", i ? ", " : "", slot->stated.block);
    }
    flx_file_assemble(file);
    flx_properties_add(file->properties, "File number", "%u", number);
    flx_properties_add(file->properties, "Blocks", "%s", blocks->str);
    mdv_classify(volume->disk, file);
    flx_disk_add_file(volume->disk, file);
}

void mdv_read_remnants(MdvVolume *volume)
{
    FlxDisk *disk = volume->disk;
    for (size_t i = MDV_SECTOR_NUMBERS; i-- > 0;) {
        if (starts_file(&volume->slots[i]))
            add_deleted_file(volume, &volume->slots[i]);
    }
    if (disk->remnants->len) {
        flx_findings_add(
            disk->findings, FLX_SEVERITY_NOTE, "deleted-files", flx_place_of_disk(),
            "Free sectors still hold the start of %u deleted file%s, offered among the "
            "remnants.",
            disk->remnants->len, flx_plural(disk->remnants->len));
    }
    for (uint32_t number = 0; number <= MDV_FILE_LAST; number++)
        add_fragments(volume, (uint8_t)number);
}
