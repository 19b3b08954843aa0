/* The directory is file 0, and its entry n describes file n. Every file starts with a copy of its
 * entry, so either can stand in for the other. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/plural.h"

typedef struct {
    GArray *blocks; /* MdvBlock */
    uint32_t count; /* entries, with its own */
    bool has_sound_end;
} Directory;

typedef struct {
    const uint8_t *bytes; /* NULL when it was not read, or lies past the directory's end */
    bool is_certain;
    FlxPlace place;
} Entry;

static Directory open_directory(MdvVolume *volume)
{
    const MdvBlock first = mdv_volume_find_first(volume, MDV_FILE_DIRECTORY, NULL);
    const uint8_t *header = mdv_slot_header(first.slot, 0);
    const bool has_length = header && mdv_length_is_possible(mdv_header_length(header));
    const bool sound = has_length && mdv_slot_is_sound(first.slot) && !first.guessed;
    const uint32_t extent = mdv_volume_extent(volume, MDV_FILE_DIRECTORY, MDV_CLAIM_LISTED);
    const uint32_t length = sound ? mdv_header_length(header) : MAX(extent, 1) * MDV_DATA_SIZE;

    Directory directory = {.count = length / QDOS_HEADER_SIZE, .has_sound_end = sound};
    directory.blocks =
        mdv_volume_take(volume, MDV_FILE_DIRECTORY, first, mdv_blocks_in(length), MDV_CLAIM_LISTED);
    for (guint i = 0; i < directory.blocks->len; i++) {
        MdvBlock *block = &g_array_index(directory.blocks, MdvBlock, i);
        if (block->slot)
            block->slot->record->role = MDV_ROLE_DIRECTORY;
        /* Whatever passes its sum here without a length is no directory. */
        block->guessed |= i == 0 && !has_length;
    }
    return directory;
}

static bool block_is_certain(const MdvBlock *block)
{
    return mdv_slot_is_sound(block->slot) && !block->guessed;
}

static Entry entry_of(const Directory *directory, uint32_t number)
{
    Entry entry = {NULL, directory->has_sound_end, flx_place_of_disk()};
    if (number >= directory->count)
        return entry;

    const MdvBlock *block =
        &g_array_index(directory->blocks, MdvBlock, number / QDOS_HEADERS_PER_BLOCK);
    const uint8_t *bytes = mdv_slot_header(block->slot, number % QDOS_HEADERS_PER_BLOCK);
    entry.is_certain = block_is_certain(block);
    if (bytes) {
        entry.bytes = bytes;
        entry.place = flx_place_of_record(block->slot->record);
    }
    return entry;
}

static uint32_t length_by_extent(const MdvVolume *volume, const MdvFileRequest *request)
{
    return MAX(mdv_volume_extent(volume, request->number, request->claim), 1) * MDV_DATA_SIZE;
}

static void add_listed(MdvVolume *volume, MdvFileRequest *request, const Entry *entry)
{
    const uint8_t *own = mdv_slot_header(request->first.slot, 0);
    const bool own_is_sound = mdv_slot_is_sound(request->first.slot);
    const uint32_t listed = mdv_header_length(entry->bytes);
    g_autofree char *name = mdv_header_name(volume->disk, entry->bytes);
    request->claim = MDV_CLAIM_LISTED;
    request->header = entry->bytes;
    request->length = listed;

    if (!mdv_length_is_possible(listed)) {
        const bool has_own = own_is_sound && mdv_header_is_plausible(own);
        request->length = has_own ? mdv_header_length(own) : length_by_extent(volume, request);
        request->doubtful = !has_own;
        flx_findings_add(volume->disk->findings,
                         has_own ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR, "bad-length",
                         entry->place,
                         "The directory gives “%s” a length of %u bytes, which no file on a "
                         "cartridge can have. %s is used instead.",
                         name, listed, has_own ? "Its own header" : "The number of its blocks");
    } else if (own_is_sound && !mdv_headers_agree(entry->bytes, own)) {
        /* A new name alone is a renamed file; a new length may mean another file's bytes. */
        const bool differs = mdv_header_length(own) != listed;
        request->doubtful = differs;
        request->first.guessed |= differs || volume->map != MDV_MAP_SOUND;
        flx_findings_add(volume->disk->findings, differs ? FLX_SEVERITY_WARNING : FLX_SEVERITY_NOTE,
                         "header-differs", entry->place,
                         "The directory entry of “%s” and the file's own header give different "
                         "%s. The directory is followed.",
                         name, differs ? "lengths" : "names");
    }
    mdv_add_file(volume, request);
}

/* For a file whose entry is lost, doubtful or says that there is no such file. */
static void add_unlisted(MdvVolume *volume, MdvFileRequest *request, const Entry *entry)
{
    const uint8_t *own = mdv_slot_header(request->first.slot, 0);
    const bool has_own = mdv_header_is_plausible(own);
    const bool has_entry = mdv_header_is_plausible(entry->bytes);
    const bool agree = has_own && has_entry && mdv_headers_agree(entry->bytes, own);
    const bool own_is_sound = has_own && mdv_slot_is_sound(request->first.slot);

    request->claim = agree ? MDV_CLAIM_LISTED : MDV_CLAIM_UNLISTED;
    if (has_own || has_entry)
        request->header = own_is_sound || !has_entry ? own : entry->bytes;
    request->length =
        request->header ? mdv_header_length(request->header) : length_by_extent(volume, request);
    request->doubtful = !agree && !own_is_sound;

    const FlxFile *file = mdv_add_file(volume, request);
    if (entry->is_certain) {
        flx_findings_add(volume->disk->findings, FLX_SEVERITY_WARNING, "unlisted-file",
                         flx_place_of_disk(),
                         "The map gives sectors to “%s”, but the directory does not list it. It "
                         "may have been left open, or half deleted.",
                         file->name);
    }
}

static bool is_in_use(const MdvVolume *volume, const MdvFileRequest *request, const Entry *entry)
{
    const MdvSlot *first = request->first.slot;
    if (first && mdv_header_is_plausible(entry->bytes))
        return true;
    if (volume->map == MDV_MAP_SOUND)
        return mdv_volume_extent(volume, request->number, MDV_CLAIM_UNLISTED) > 0;
    if (!first || entry->is_certain || !mdv_header_is_plausible(mdv_slot_header(first, 0)))
        return false;
    return volume->map == MDV_MAP_LOST || mdv_slot_is_allocated(first);
}

/* A QL writes a file's length when it closes it. One that it never closed, or was deleting, may
 * still be in the map. Without a first block that says what it was, it is only remnants. */
static bool is_abandoned(const MdvFileRequest *request, const Entry *entry)
{
    return entry->is_certain &&
           (request->first.guessed ||
            !mdv_header_is_plausible(mdv_slot_header(request->first.slot, 0))) &&
           (!request->first.slot || mdv_slot_is_sound(request->first.slot) ||
            request->first.guessed);
}

static void abandon(MdvVolume *volume, uint8_t file)
{
    uint32_t count = 0;
    for (size_t i = 0; volume->map == MDV_MAP_SOUND && i < MDV_SECTOR_NUMBERS; i++) {
        MdvSlot *slot = &volume->slots[i];
        slot->is_abandoned |= slot->mapped.file == file;
        count += slot->mapped.file == file;
    }
    if (count) {
        flx_findings_add(volume->disk->findings, FLX_SEVERITY_WARNING, "abandoned-sectors",
                         flx_place_of_disk(),
                         "The map gives %u sector%s to file number %u, which the directory does "
                         "not list. It was left open, or half deleted; anything that it wrote is "
                         "among the remnants.",
                         count, flx_plural(count), file);
    }
}

static void report_losses(const MdvVolume *volume, const Directory *directory)
{
    GPtrArray *findings = volume->disk->findings;
    if (volume->map == MDV_MAP_LOST) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "lost-map",
                         flx_place_of_record(volume->slots[MDV_MAP_SECTOR].record),
                         "The map is lost or was never written, so a QL cannot read this "
                         "cartridge. Files are sought by their sectors' block headers.");
    }
    for (guint i = 0; i < directory->blocks->len; i++) {
        const MdvBlock *block = &g_array_index(directory->blocks, MdvBlock, i);
        if (block_is_certain(block))
            continue;
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "lost-directory",
                         block->slot ? flx_place_of_record(block->slot->record)
                                     : flx_place_of_disk(),
                         "The directory is lost, damaged or was never written. Files that it does "
                         "not account for are named from their own headers.");
        break;
    }
}

void mdv_read_directory(MdvVolume *volume)
{
    const Directory directory = open_directory(volume);
    for (uint32_t number = MDV_FILE_DIRECTORY + 1; number <= MDV_FILE_LAST; number++) {
        const Entry entry = entry_of(&directory, number);
        MdvFileRequest request = {.number = (uint8_t)number};
        request.first = mdv_volume_find_first(volume, request.number, entry.bytes);
        if (entry.is_certain && entry.bytes && mdv_header_length(entry.bytes))
            add_listed(volume, &request, &entry);
        else if (is_abandoned(&request, &entry))
            abandon(volume, request.number);
        else if (is_in_use(volume, &request, &entry))
            add_unlisted(volume, &request, &entry);
    }
    report_losses(volume, &directory);
    g_array_unref(directory.blocks);
}
